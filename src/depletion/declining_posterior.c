#include "depletion/declining_posterior.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <Rmath.h>
#include <math.h>

/* Guards against searches that never end. Both stop once they have settled. */
enum { MOST_SCORING_STEPS = 25, MOST_ZOOMS = 12 };

/* These keep the logs of a chance, and of its complement, finite. */
#define MOST_LOGIT 30
#define MOST_CHANCE (1 - 1e-12)
#define TINY 1e-300

/* The grid spans the nodes whose log density is within this of the highest. */
#define DEPTH 12

/* One node ----------------------------------------------------------------- */

/* Sums over passes, with their derivatives in log(ratio). */
typedef struct {
  double log_likelihood;
  double score;
  double information;
  double statistic;
  double taken; /* the chance of capture so far */
  double d_taken;
  double left;
  double d_log_left;
} pass_sums;

/* Given the catch so far, this pass's part of it is binomial. */
static void add_share(pass_sums *t, double caught, double so_far, double now,
                      double d_log_now, double weight) {
  const double share = now / (t->taken + now);
  const double rest = t->taken / (t->taken + now);
  const double slope = d_log_now - t->d_taken / t->taken;
  const double residual = caught * rest - (so_far - caught) * share;
  const double variance = so_far * share * rest;
  t->log_likelihood +=
      weight * (caught * log(share) + (so_far - caught) * log(rest));
  t->score += weight * residual * slope;
  t->information += weight * variance * slope * slope;
  t->statistic += variance > 0 ? weight * residual * residual / variance : 0;
}

/* The chance of capture at this effort, and its elasticity in the chance at the
 * largest. */
static sample at_effort(const declining_posterior *d, double at_largest,
                        double effort) {
  const bool linear = d->model.proportional || effort == 1;
  const double chance = linear ? at_largest * effort
                               : -expm1(effort * log1p(-fmin(1, at_largest)));
  if (chance >= MOST_CHANCE) {
    return (sample){MOST_CHANCE, 0};
  }
  const double odds = at_largest / (1 - at_largest);
  return (sample){chance,
                  linear || chance == 0 ? 1 : effort * odds * (1 / chance - 1)};
}

static pass_sums sum_passes(const declining_posterior *d, double p,
                            const posterior_node *at, double *chances) {
  const removal_series *s = d->series;
  const double *exponent = d->exponent + (size_t)at->curve * (size_t)s->passes;
  pass_sums t = {.left = 1};
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    const sample capture =
        at_effort(d, p * exp(at->log_ratio * exponent[i]), pass.effort);
    const double chance = capture.x;
    const double slope = capture.f * exponent[i];
    const double now = fmax(TINY, t.left * chance);
    if (i > 0) {
      add_share(&t, pass.caught, s->total - pass.to_come + pass.caught, now,
                t.d_log_left + slope, d->pass_weight[i]);
    }
    t.taken += now;
    t.d_taken += now * (t.d_log_left + slope);
    t.left *= 1 - chance;
    t.d_log_left -= slope * chance / (1 - chance);
    if (chances) {
      chances[i] = chance;
    }
  }
  return t;
}

/* Fisher scoring for log(ratio), from the value that `at` holds. */
static posterior_node solve_node(const declining_posterior *d,
                                 posterior_node at, double *chances) {
  const double p = 1 / (1 + exp(-at.logit_p));
  const double prior_variance = d->model.prior.sd * d->model.prior.sd;
  pass_sums t = sum_passes(d, p, &at, chances);
  for (int i = 0; i < MOST_SCORING_STEPS; i++) {
    const double gain = 1 + prior_variance * t.information;
    const double step =
        (prior_variance * t.score + d->model.prior.mean - at.log_ratio) / gain;
    if (step * step <= 1e-4 * prior_variance / gain) {
      break;
    }
    at.log_ratio += fmax(-0.5, fmin(0.5, step)) / (i < 10 ? 1 : 2);
    t = sum_passes(d, p, &at, chances);
  }
  const double gain = 1 + prior_variance * t.information;
  const double z =
      d->model.prior.sd > 0
          ? (at.log_ratio - d->model.prior.mean) / d->model.prior.sd
          : 0;
  at.ratio_variance = prior_variance / gain;
  at.log_likelihood = t.log_likelihood - (z * z + log(gain)) / 2;
  at.log_odds = log(fmax(TINY, t.left) / t.taken);
  at.odds_slope = t.d_log_left - t.d_taken / t.taken;
  at.statistic = t.statistic + z * z;
  return at;
}

posterior_node node_at(const declining_posterior *d, double logit_p, int curve,
                       double *chance) {
  const posterior_node start = {
      .logit_p = logit_p, .curve = curve, .log_ratio = d->model.prior.mean};
  return solve_node(d, start, chance);
}

/* The grid ----------------------------------------------------------------- */

/* Sets each weight to the density over the highest. */
static void fill_grid(declining_posterior *d, interval range) {
  R_CheckUserInterrupt();
  d->spacing = (range.high - range.low) / (P_NODES - 1);
  double highest = -INFINITY;
  for (int k = 0; k < d->curves * P_NODES; k++) {
    const int i = k % P_NODES;
    const posterior_node start = {.logit_p = range.low + i * d->spacing,
                                  .curve = k / P_NODES,
                                  .log_ratio = i > 0 ? d->nodes[k - 1].log_ratio
                                                     : d->model.prior.mean};
    posterior_node *node = d->nodes + k;
    *node = solve_node(d, start, NULL);
    /* The trapezoidal rule halves the first curve and the last. */
    node->weight = node->log_likelihood +
                   2 * dlogis(node->logit_p, 0, 1, true) -
                   M_LN2 * (node->curve % (MOST_CURVES - 1) == 0);
    highest = fmax(highest, node->weight);
  }
  for (int k = 0; k < d->curves * P_NODES; k++) {
    d->nodes[k].weight = exp(d->nodes[k].weight - highest);
  }
}

static interval occupied_range(const declining_posterior *d) {
  interval range = {INFINITY, -INFINITY};
  for (int k = 0; k < d->curves * P_NODES; k++) {
    if (d->nodes[k].weight > exp(-DEPTH)) {
      range = holding(range, d->nodes[k].logit_p);
    }
  }
  return (interval){range.low - d->spacing, range.high + d->spacing};
}

/* The quasi-likelihood weight of each pass's share of the catch so far. */
static const double *pass_weights(const removal_series *s, declining_model m) {
  double *weight = new_reals((size_t)s->passes);
  double so_far = 0;
  for (int i = 0; i < s->passes; i++) {
    const double caught = m.fitted ? m.fitted[i] : s->pass[i].caught;
    /* The second share carries the scatter of two passes, or of none. */
    const double scatter = m.scatter * (i > 1 ? 1 : (m.fitted ? M_SQRT2 : 0));
    so_far += caught;
    weight[i] = share_weight(scatter, caught, so_far) / m.dispersion;
  }
  return weight;
}

static declining_posterior set_out(const removal_series *s, declining_model m) {
  const bool constant = later_scatter(m.prior) == 0;
  const int curves = s->passes > 2 && !constant ? MOST_CURVES : 1;
  const size_t passes = (size_t)s->passes;
  double *exponent = new_reals((size_t)curves * passes);
  for (int curve = 0; curve < curves; curve++) {
    decline_exponents(curve / (MOST_CURVES - 1.0), s->passes,
                      exponent + (size_t)curve * passes);
  }
  posterior_node *nodes = (posterior_node *)R_alloc((size_t)curves * P_NODES,
                                                    sizeof(posterior_node));
  return (declining_posterior){s,     m, curves, exponent, pass_weights(s, m),
                               nodes, 0};
}

declining_posterior find_posterior(const removal_series *s, declining_model m) {
  declining_posterior d = set_out(s, m);
  interval range = {-MOST_LOGIT, MOST_LOGIT};
  for (int zoom = 0; zoom < MOST_ZOOMS; zoom++) {
    fill_grid(&d, range);
    range = occupied_range(&d);
    if (range.high - range.low > 0.75 * P_NODES * d.spacing) {
      break;
    }
  }
  double sum = 0;
  for (int k = 0; k < d.curves * P_NODES; k++) {
    sum += d.nodes[k].weight;
  }
  for (int k = 0; k < d.curves * P_NODES; k++) {
    d.nodes[k].weight /= sum;
  }
  return d;
}

/* Margins ------------------------------------------------------------------ */

/* Each node is blurred over half the way to this one, which hides the grid. */
static const posterior_node *neighbour(const declining_posterior *d, int k) {
  return d->nodes + (k % P_NODES > 0 ? k - 1 : k + 1);
}

typedef struct {
  const declining_posterior *d;
  bool of_ratio;
  double chance;
} margin;

static double excess_chance(double x, const void *context) {
  const margin *m = context;
  double chance = 0;
  for (int k = 0; k < m->d->curves * P_NODES; k++) {
    const posterior_node *node = m->d->nodes + k;
    const double blur = (node->log_ratio - neighbour(m->d, k)->log_ratio) / 2;
    const double z = m->of_ratio ? (node->log_ratio - x) /
                                       sqrt(node->ratio_variance + blur * blur)
                                 : (node->logit_p - x) / (m->d->spacing / 2);
    chance += node->weight > 1e-10 ? node->weight * erfc(z * M_SQRT1_2) / 2 : 0;
  }
  return chance - m->chance;
}

double margin_quantile(const declining_posterior *d, bool of_ratio,
                       double chance) {
  const margin m = {d, of_ratio, chance};
  const double from = of_ratio ? d->model.prior.mean : d->nodes->logit_p;
  const double padding = of_ratio ? 8 * d->model.prior.sd + 5 : 1;
  const double to = of_ratio ? from : from + P_NODES * d->spacing;
  const double x =
      find_root(excess_chance, &m, sample_at(excess_chance, &m, from - padding),
                sample_at(excess_chance, &m, to + padding), 1e-6)
          .x;
  return of_ratio ? exp(x) : 1 / (1 + exp(-x));
}

uncaught_fish uncaught_of(const declining_posterior *d) {
  escape_component *components = (escape_component *)R_alloc(
      (size_t)d->curves * P_NODES, sizeof(escape_component));
  int count = 0;
  for (int k = 0; k < d->curves * P_NODES; k++) {
    const posterior_node *node = d->nodes + k;
    const posterior_node *beside = neighbour(d, k);
    const double variance = pow(node->odds_slope, 2) * node->ratio_variance +
                            pow((node->log_odds - beside->log_odds) / 2, 2);
    if (node->weight > 1e-10) {
      components[count++] =
          (escape_component){node->weight, node->log_odds, fmin(1, variance)};
    }
  }
  return (uncaught_fish){components, count,
                         d->series->total / d->model.dispersion};
}
