#include "depletion/sites_mode.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>
#include <string.h>

enum { MOST_STEPS = 200, MOST_HALVINGS = 10 };

/* For a mean logit, this is close to the declining method's Beta(2, 2). */
#define FIXED_SD 1.25

/* The gain in log posterior that is not worth a step. */
#define TOLERANCE 1e-3

sites_mode start_mode(const sites_model *m) {
  const sites_layout at = layout_of(m);
  const size_t n = (size_t)at.size;
  sites_mode mode = {.model = m,
                     .at = at,
                     .shared = new_reals(n),
                     .variance = new_reals((size_t)m->factors),
                     .modes = new_reals((size_t)m->series),
                     .data = {0, new_reals(n), new_reals(n * n)},
                     .factor = new_reals(n * n)};
  mode.shared[at.ratio] = m->prior.mean;
  mode.shared[at.log_sd] = log(0.5);
  for (int k = 0; k < m->factors; k++) {
    mode.variance[k] = 0.25;
  }
  return mode;
}

/* Priors ------------------------------------------------------------------- */

/* Each of these returns a log density, less its 2 pi. With a `score`, it adds
 * to that and to the precision in `factor`. */
static double normal_prior(const sites_mode *m, int j, double mean,
                           double variance, double *score) {
  const double miss = m->shared[j] - mean;
  if (score) {
    score[j] -= miss / variance;
    m->factor[(size_t)j * ((size_t)m->at.size + 1)] += 1 / variance;
  }
  return -(miss * miss / variance + log(variance)) / 2;
}

/* Half of the later deviations' variance is common to all passes. */
static double later_prior(const sites_mode *m, double *score) {
  const int count = m->at.ratio - m->at.later;
  const double variance = pow(later_scatter(m->model->prior), 2) / 2;
  double sum = 0;
  double density = 0;
  for (int j = m->at.later; j < m->at.ratio; j++) {
    sum += m->shared[j];
    density += normal_prior(m, j, 0, variance, score);
  }
  const double common = count > 0 ? 1 / (variance * (1 + count)) : 0;
  for (int j = m->at.later; score && j < m->at.ratio; j++) {
    score[j] += common * sum;
    for (int k = j; k < m->at.ratio; k++) {
      m->factor[(size_t)j * (size_t)m->at.size + (size_t)k] -= common;
    }
  }
  return density + (common * sum * sum - log1p(count)) / 2;
}

static double random_prior(const sites_mode *m, double *score) {
  double density = later_prior(m, score);
  for (int k = 0, j = 0; k < m->model->factors; k++) {
    for (int level = 0; level < m->model->levels[k]; level++) {
      density += normal_prior(m, j++, 0, m->variance[k], score);
    }
  }
  return density;
}

static double ratio_density(const sites_mode *m, double *score) {
  const ratio_prior prior = m->model->prior;
  return prior.sd > 0 ? normal_prior(m, m->at.ratio, prior.mean,
                                     prior.sd * prior.sd, score)
                      : 0;
}

static double rest_prior(const sites_mode *m, double *score) {
  const int last = m->at.log_sd;
  const double variance = exp(2 * m->shared[last]);
  double density = m->shared[last] - variance / 2;
  for (int j = m->at.fixed; j < last; j++) {
    density += normal_prior(m, j, 0, FIXED_SD * FIXED_SD, score);
  }
  if (score) {
    /* Near zero, the likelihood curves by its slope and not its information. */
    m->factor[(size_t)m->at.size * (size_t)m->at.size - 1] +=
        2 * variance + 2 * fmax(0, -score[last]) + 0.5;
    score[last] += 1 - variance;
  }
  return density;
}

static double log_posterior(const sites_mode *m, double *score) {
  return m->data.log_likelihood + random_prior(m, score) +
         ratio_density(m, score) + rest_prior(m, score);
}

/* Steps -------------------------------------------------------------------- */

/* Overwrites `step` and the factor, and returns twice the gain to expect. */
static double propose(const sites_mode *m, bool free, double *step) {
  const size_t n = (size_t)m->at.size;
  const size_t ratio = (size_t)m->at.ratio;
  memcpy(m->factor, m->data.information, n * n * sizeof(double));
  double *score = copy_reals(m->data.score, n);
  log_posterior(m, score);
  for (size_t j = 0; !free && j < n; j++) {
    m->factor[j * n + ratio] = m->factor[ratio * n + j] = j == ratio;
  }
  score[ratio] *= free;
  memcpy(step, score, n * sizeof(double));
  return solve_definite(m->factor, step, m->at.size)
             ? dot(step, score, m->at.size)
             : NAN;
}

/* Halves the step until it gains, and returns the gain. */
static double take_step(sites_mode *m, const double *step) {
  const int n = m->at.size;
  const double before = log_posterior(m, NULL);
  double length = 1;
  for (int j = 0; j < n; j++) {
    length = fmin(length, 1 / fabs(step[j]));
  }
  add_multiple(m->shared, length, step, n);
  for (int i = 0;; i++) {
    differentiate_sites(m->model, m->shared, m->modes, &m->data);
    const double gain = log_posterior(m, NULL) - before;
    if (gain > -TOLERANCE || i == MOST_HALVINGS) {
      return gain;
    }
    length /= 2;
    add_multiple(m->shared, -length, step, n);
  }
}

/* Scales each variance by the rising part of the log posterior's slope over the
 * falling part, which cannot overshoot. Returns about twice the gain. */
static double update_variances(const sites_mode *m) {
  const double *uncertainty =
      m->model->factors > 0 ? inverse_diagonal(m->factor, m->at.size) : NULL;
  double gain = 0;
  for (int k = 0, j = 0; k < m->model->factors; k++) {
    double squares = 0;
    double freedom = 0;
    for (int level = 0; level < m->model->levels[k]; level++, j++) {
      squares += m->shared[j] * m->shared[j];
      freedom += 1 - uncertainty[j] / m->variance[k];
    }
    const double now = m->variance[k];
    const double next = fmax(1e-4, (squares + now) / (freedom + now));
    gain += (1 + freedom) * pow(log(next / now), 2) / 2;
    m->variance[k] = next;
  }
  return gain;
}

void find_sites_mode(sites_mode *m, bool free, progress meter, double done) {
  double *step = new_reals((size_t)m->at.size);
  differentiate_sites(m->model, m->shared, m->modes, &m->data);
  m->converged = false;
  for (int i = 0; i < MOST_STEPS && !m->converged; i++) {
    const void *scratch = vmaxget();
    R_CheckUserInterrupt();
    meter.report(done, meter.context);
    const double promised = propose(m, free, step);
    if (isnan(promised)) {
      break;
    }
    /* The quadrature's own error can hide a small gain. */
    const bool level = promised < TOLERANCE ||
                       (take_step(m, step) < TOLERANCE && promised < 1);
    m->converged = update_variances(m) < 10 * TOLERANCE && level;
    vmaxset(scratch);
  }
  propose(m, free, step);
  m->log_likelihood = m->data.log_likelihood + random_prior(m, NULL);
  for (size_t j = 0; j < (size_t)m->at.fixed; j++) {
    m->log_likelihood -= log(m->factor[j * ((size_t)m->at.size + 1)]);
  }
}
