/* Running the chains of the hierarchical model, and summarising their draws. */
#include "inference/estimate.h"
#include "numerics/matrix.h"
#include "returns/gibbs.h"
#include "returns/synchrony.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>

/* With 2,000 draws, 50 lie beyond each 95% limit. R-hat compares the halves of
 * the chains. */
enum {
  CHAINS = 2,
  KEPT = 1000, /* by each chain */
  DRAWS = CHAINS * KEPT,
  HALVES = 2 * CHAINS
};

/* A river's draws by brood or by year, each with its DRAWS together. */
typedef struct {
  double *brood;
  double *unseen; /* the part of a brood that is in no counted year */
  double *year;
  double *synchrony;
  double *weight; /* of each draw; see pattern.h */
  double weight_sum;
  double *cell_sums; /* weighted */
} draws;

static draws new_draws(const river *r) {
  const size_t broods = (size_t)brood_count(r);
  return (draws){.brood = new_reals(broods * DRAWS),
                 .unseen = new_reals(broods * DRAWS),
                 .year =
                     new_reals(((size_t)r->years + (size_t)r->horizon) * DRAWS),
                 .synchrony = new_reals((size_t)SYNCHRONIES * DRAWS),
                 .weight = new_reals(DRAWS),
                 .cell_sums = new_reals(broods * (size_t)r->ages)};
}

static void record_year(const river *r, int year, const double *fish,
                        size_t draw, const draws *d) {
  for (int age = 0; age < r->ages; age++) {
    const int brood = brood_of(r, year, age);
    if (brood >= 0 && brood < brood_count(r)) {
      const size_t at = (size_t)brood * DRAWS + draw;
      d->brood[at] += fish[age];
      d->unseen[at] += is_known(r, year) ? 0 : fish[age];
      d->cell_sums[brood * r->ages + age] += d->weight[draw] * fish[age];
    }
    if (year >= 0 && year < r->years + r->horizon) {
      d->year[(size_t)year * DRAWS + draw] += fish[age];
    }
  }
}

static void record(chain *c, size_t draw, draws *d) {
  forecast_chain(c);
  for (int i = 0; i < c->count; i++) {
    const river *r = c->stocks[i].r;
    const int end = r->years + (r->horizon > r->ages ? r->horizon : r->ages);
    d[i].weight[draw] = draw_weight(c, i);
    d[i].weight_sum += d[i].weight[draw];
    for (int year = 1 - r->ages; year < end; year++) {
      double fish[MOST_AGES];
      fish_of_year(c, i, year, fish);
      record_year(r, year, fish, draw, d + i);
    }
    if (c->count > 1) {
      d[i].synchrony[draw] = brood_synchrony(c, i);
      d[i].synchrony[DRAWS + draw] = age_synchrony(c, i);
    }
  }
}

/* One chain starts with small variances, and the other with large. Each warms
 * up for a sixth as long as it then runs. */
static const draws *run_chains(const region *g, const returns_priors *priors,
                               int thinning, progress reporter) {
  draws *d = (draws *)R_alloc((size_t)g->count, sizeof(draws));
  for (int i = 0; i < g->count; i++) {
    d[i] = new_draws(g->rivers + i);
  }
  for (size_t run = 0; run < CHAINS; run++) {
    chain c = start_chain(g, priors, run == 0 ? 0.25 : 4);
    for (int sweep = 0; sweep < thinning * KEPT / 6; sweep++) {
      R_CheckUserInterrupt();
      gibbs_sweep(&c);
    }
    for (size_t kept = 0; kept < KEPT; kept++) {
      R_CheckUserInterrupt();
      for (int sweep = 0; sweep < thinning; sweep++) {
        gibbs_sweep(&c);
      }
      record(&c, run * KEPT + kept, d);
      reporter.report((double)(run * KEPT + kept) / DRAWS, reporter.context);
    }
  }
  return d;
}

/* Compares the halves of the chains, on a scale that tames both tails. */
static double split_r_hat(const double *fish, double typical) {
  double x[DRAWS];
  for (int k = 0; k < DRAWS; k++) {
    x[k] = fish[k] > 0 ? fish[k] / (fish[k] + typical) : 0;
  }
  const int length = DRAWS / HALVES;
  double means[HALVES] = {0};
  double within = 0;
  double grand = 0;
  double between = 0;
  for (int k = 0; k < DRAWS; k++) {
    means[k / length] += x[k] / length;
    grand += x[k] / DRAWS;
  }
  for (int k = 0; k < DRAWS; k++) {
    within += pow(x[k] - means[k / length], 2) / (DRAWS - HALVES);
  }
  for (int half = 0; half < HALVES; half++) {
    between += pow(means[half] - grand, 2) / (HALVES - 1);
  }
  return within > 1e-12 ? sqrt(1 + between / within) : 1;
}

/* Draws in ascending order, and the share of their weight below each. */
typedef struct {
  double x[DRAWS];
  double below[DRAWS];
} distribution;

static double quantile(const distribution *d, double chance) {
  int k = 0;
  while (k < DRAWS - 2 && d->below[k + 1] < chance) {
    k++;
  }
  return d->x[k] + (d->x[k + 1] - d->x[k]) * (chance - d->below[k]) /
                       (d->below[k + 1] - d->below[k]);
}

static fish_estimate describe(const distribution *d, double level) {
  return (fish_estimate){
      quantile(d, 0.5),
      (quantile(d, ONE_SD) - quantile(d, 1 - ONE_SD)) / 2,
      {quantile(d, (1 - level) / 2), quantile(d, (1 + level) / 2)}};
}

/* Overwrites `order` with the place of each sorted draw in `x`. */
static distribution sort_draws(const double *x, int *order) {
  distribution d;
  for (int k = 0; k < DRAWS; k++) {
    d.x[k] = x[k];
    d.below[k] = k / (DRAWS - 1.0);
    order[k] = k;
  }
  R_qsort_I(d.x, order, 1, DRAWS);
  return d;
}

static fish_estimate summarise(const double *x, double level) {
  int order[DRAWS];
  const distribution d = sort_draws(x, order);
  return describe(&d, level);
}

/* The limits hold both with the weights and without them. */
static fish_estimate summarise_weighted(const double *x, const double *weight,
                                        double level) {
  int order[DRAWS];
  distribution d = sort_draws(x, order);
  const interval unweighted = describe(&d, level).limits;
  for (int k = 1; k < DRAWS; k++) {
    d.below[k] = d.below[k - 1] + weight[order[k - 1]] + weight[order[k]];
  }
  for (int k = 1; k < DRAWS; k++) {
    d.below[k] /= d.below[DRAWS - 1];
  }
  fish_estimate e = describe(&d, level);
  e.limits = holding(holding(e.limits, unweighted.low), unweighted.high);
  return e;
}

/* Means, in the counted years, make the broods add to the returns. The rest has
 * so long a tail that it gets its median. */
static fish_estimate summarise_brood(const river *r, int brood, const draws *d,
                                     double level, double *cells) {
  const size_t first = (size_t)brood * DRAWS;
  fish_estimate e = summarise_weighted(d->brood + first, d->weight, level);
  e.value = summarise_weighted(d->unseen + first, d->weight, level).value;
  for (int age = 0; age < r->ages; age++) {
    if (is_known(r, year_of(r, brood, age))) {
      const int k = brood * r->ages + age;
      cells[k] = d->cell_sums[k] / d->weight_sum;
      e.value += cells[k];
    }
  }
  e.limits = holding(e.limits, e.value);
  return e;
}

/* Alternation hardly alters a year's total, so weights would only add noise. */
static void summarise_river(const river *r, const draws *d, double level,
                            river_fit out) {
  *out.check = 1;
  for (int brood = 0; brood < brood_count(r); brood++) {
    out.brood[brood] = summarise_brood(r, brood, d, level, out.cells);
    *out.check = fmax(*out.check, split_r_hat(d->brood + (size_t)brood * DRAWS,
                                              out.brood[brood].value));
  }
  for (int year = 0; year < r->years + r->horizon; year++) {
    if (!is_known(r, year) || has_failed(r, year)) {
      out.year[year] = summarise(d->year + (size_t)year * DRAWS, level);
    }
  }
}

void fit_hierarchical(const region *g, const returns_priors *priors,
                      double level, const river_fit *out, progress reporter) {
  double r_hat = INFINITY;
  for (int thinning = priors->least_thinning;
       thinning <= priors->most_thinning && r_hat > priors->settled;
       thinning *= 4) {
    const void *scratch = vmaxget();
    const draws *d = run_chains(g, priors, thinning, reporter);
    r_hat = 1;
    for (int i = 0; i < g->count; i++) {
      summarise_river(g->rivers + i, d + i, level, out[i]);
      r_hat = fmax(r_hat, *out[i].check);
      for (size_t j = 0; j < SYNCHRONIES && g->count > 1; j++) {
        out[i].synchrony[j] = summarise(d[i].synchrony + j * DRAWS, level);
      }
    }
    vmaxset(scratch);
  }
}
