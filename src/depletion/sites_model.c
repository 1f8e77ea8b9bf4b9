#include "depletion/sites_model.h"

#include "numerics/least_squares.h"
#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <math.h>

enum { NODES = 5, MOST_MODE_STEPS = 30 };

#define MOST_CHANCE (1 - 1e-9)
#define MOST_LOGIT 30
#define TINY 1e-300

int longest_series(const sites_model *m) {
  int longest = 2;
  for (int k = 0; k < m->series; k++) {
    longest = m->passes[k] > longest ? m->passes[k] : longest;
  }
  return longest;
}

sites_layout layout_of(const sites_model *m) {
  int later = 0;
  for (int k = 0; k < m->factors; k++) {
    later += m->levels[k];
  }
  const bool falls = later_scatter(m->prior) > 0;
  const int ratio = later + (falls ? longest_series(m) - 2 : 0);
  return (sites_layout){later, ratio, ratio + 1, ratio + 1 + m->fixed,
                        ratio + 2 + m->fixed};
}

/* Unless the ratio is known, a series' own will differ from the shared one, at
 * least as a later pass's fall does. Marked fish show by how much more, through
 * DerSimonian and Laird's moment estimate. */
static double ratio_scatter(const sites_model *m) {
  line logs = {0};
  double squared_weights = 0;
  double count = 0;
  const double *caught = m->recaptured;
  const double *effort = m->effort;
  for (int k = 0; k < m->series;
       caught += m->passes[k], effort += m->passes[k++]) {
    if (m->passes[k] > 1 && m->marked[k] > caught[0] && caught[0] > 0) {
      const double first = (caught[0] + 0.5) / (m->marked[k] + 1);
      const double second = (caught[1] + 0.5) / (m->marked[k] - caught[0] + 1);
      const double weight = 1 / ((1 - first) / (caught[0] + 0.5) +
                                 (1 - second) / (caught[1] + 0.5));
      line_add(&logs, log(second / first * effort[0] / effort[1]), 0, weight);
      squared_weights += weight * weight;
      count++;
    }
  }
  const double excess = count > 1
                            ? (logs.sum_xx - (count - 1)) /
                                  (logs.weight - squared_weights / logs.weight)
                            : 0;
  return fmax(later_scatter(m->prior), sqrt(fmax(0, excess)));
}

site start_sites(const sites_model *m) {
  site_pass *pass =
      (site_pass *)R_alloc((size_t)longest_series(m), sizeof(site_pass));
  return (site){.model = m,
                .at = layout_of(m),
                .index = -1,
                .scatter = m->prior.sd > 0 ? ratio_scatter(m) : 0,
                .pass = pass};
}

bool next_site(site *s) {
  const sites_model *m = s->model;
  s->row += (size_t)s->passes;
  if (++s->index == m->series) {
    return false;
  }
  s->passes = m->passes[s->index];
  s->total = s->mode = 0;
  s->missed = m->marked[s->index];
  for (size_t row = s->row; row < s->row + (size_t)s->passes; row++) {
    s->total += m->unmarked[row];
    s->missed -= m->recaptured[row];
  }
  s->weight = s->total > 0
                  ? share_weight(s->scatter, m->unmarked[s->row], s->total)
                  : 1;
  return true;
}

static void set_shared(site *s, const double *shared) {
  const sites_model *m = s->model;
  double deviation = 0;
  for (int i = 0; i < s->passes; i++) {
    const size_t row = s->row + (size_t)i;
    double logit =
        dot(m->design + row * (size_t)m->fixed, shared + s->at.fixed, m->fixed);
    for (int k = 0; k < m->factors; k++) {
      logit += shared[m->effect[row * (size_t)m->factors + (size_t)k]];
    }
    deviation +=
        i > 1 && s->at.ratio > s->at.later ? shared[s->at.later + i - 2] : 0;
    s->pass[i] = (site_pass){
        .odds = exp(fmax(-MOST_LOGIT, fmin(MOST_LOGIT, logit))),
        .fall = exp(mean_exponent(i) * shared[s->at.ratio] + deviation)};
  }
}

/* At one own effect ---------------------------------------------------------
 */

double capture_odds(const site_pass *pass) {
  return pass->slope > 0 ? pass->chance / (1 - pass->chance) : 0;
}

static void set_chances(site *s, double own) {
  const double factor = exp(own);
  s->left = 1;
  s->taken = 0;
  for (int i = 0; i < s->passes; i++) {
    site_pass *pass = s->pass + i;
    const double effort = s->model->effort[s->row + (size_t)i];
    const double odds = pass->odds * factor;
    const double p = odds / (1 + odds);
    const double full = effort == 1 ? p : -expm1(-effort * log1p(odds));
    const bool capped = !(full * pass->fall < MOST_CHANCE);
    pass->chance = capped ? MOST_CHANCE : full * pass->fall;
    pass->slope = capped ? 0 : effort * p * (1 - full) / full;
    pass->cell = s->left * pass->chance + TINY;
    s->taken += pass->cell;
    s->left = s->left * (1 - pass->chance) + TINY;
  }
}

/* Sets each pass's score, and returns that of the own effect. */
static double set_scores(site *s) {
  double later = s->missed;
  double own = 0;
  for (int i = s->passes - 1; i >= 0; i--) {
    site_pass *pass = s->pass + i;
    const size_t row = s->row + (size_t)i;
    const double miss = s->weight * (s->model->unmarked[row] -
                                     s->total * pass->cell / s->taken) +
                        s->model->recaptured[row];
    pass->score = pass->slope > 0 ? miss - capture_odds(pass) * later : 0;
    own += pass->score * pass->slope;
    later += miss;
  }
  return own;
}

static double own_information(const site *s) {
  const double marked = s->model->marked[s->index];
  const double fish = s->weight * s->total;
  double d_left = 0;
  double mean = 0;
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const site_pass *pass = s->pass + i;
    const double d_cell = d_left + pass->slope;
    mean += pass->cell / s->taken * d_cell;
    sum += (fish / s->taken + marked) * pass->cell * d_cell * d_cell;
    d_left -= capture_odds(pass) * pass->slope;
  }
  return fmax(0, sum - fish * mean * mean) + marked * s->left * d_left * d_left;
}

static double log_likelihood(const site *s, double log_odds) {
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const size_t row = s->row + (size_t)i;
    const double fish =
        s->weight * s->model->unmarked[row] + s->model->recaptured[row];
    sum += fish > 0 ? fish * log(s->pass[i].cell / s->taken) : 0;
  }
  const double marked = s->model->marked[s->index];
  return sum + (marked > 0 ? marked * log(s->taken) + s->missed * log_odds : 0);
}

/* Over all of them --------------------------------------------------------- */

/* By Fisher scoring. Returns the posterior precision there. */
static double find_mode(site *s, double prior_precision) {
  double precision = prior_precision;
  for (int i = 0; i < MOST_MODE_STEPS; i++) {
    set_chances(s, s->mode);
    precision = prior_precision + own_information(s);
    const double step = (set_scores(s) - prior_precision * s->mode) / precision;
    s->mode += fmax(-1, fmin(1, step)) / (i < 8 ? 1 : 2);
    if (step * step * precision < 0.01) {
      break;
    }
  }
  return precision;
}

static void add_moments(double *moments, double weight, double x) {
  moments[0] += weight * x;
  moments[1] += weight * x * x;
}

static void add_node(site *s, site_posterior *sum, double weight,
                     double log_odds) {
  add_moments(sum->odds, weight, s->left / s->taken);
  add_moments(sum->log_odds, weight, log_odds);
  add_moments(sum->logit, weight, log(s->pass->chance / (1 - s->pass->chance)));
  for (int i = 0; i < s->passes; i++) {
    s->pass[i].fall_score += weight * s->pass[i].score;
    s->pass[i].logit_score += weight * s->pass[i].score * s->pass[i].slope;
  }
}

static void divide_sums(site *s, site_posterior *sum, double total) {
  sum->square /= total;
  for (int k = 0; k < 2; k++) {
    sum->odds[k] /= total;
    sum->log_odds[k] /= total;
    sum->logit[k] /= total;
  }
  for (int i = 0; i < s->passes; i++) {
    s->pass[i].fall_score /= total;
    s->pass[i].logit_score /= total;
  }
}

site_posterior integrate_site(site *s, const double *shared) {
  static const double z[NODES] = {1.355626180, -1.355626180, 2.856970014,
                                  -2.856970014, 0};
  static const double w[NODES] = {0.222075922, 0.222075922, 0.011257411,
                                  0.011257411, 0.533333333};
  set_shared(s, shared);
  const double prior_precision = exp(-2 * shared[s->at.log_sd]);
  const double precision = find_mode(s, prior_precision);
  site_posterior sum = {.own_share = 1 - prior_precision / precision};
  double total = 0;
  double first = 0;
  for (int k = 0; k < NODES; k++) {
    const double own = s->mode + z[k] / sqrt(precision);
    set_chances(s, own);
    set_scores(s);
    const double log_odds = log(s->left / s->taken);
    const double square = own * own * prior_precision;
    const double height =
        log_likelihood(s, log_odds) + (z[k] * z[k] - square) / 2;
    first = k == 0 ? height : first;
    const double weight = w[k] * exp(fmin(200, height - first));
    add_node(s, &sum, weight, log_odds);
    sum.square += weight * square;
    total += weight;
  }
  divide_sums(s, &sum, total);
  sum.log_likelihood = first + log(total * sqrt(prior_precision / precision));
  return sum;
}
