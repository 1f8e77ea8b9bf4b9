#include "mortality/tag_returns.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

/* A high survival and a low one, in case the likelihood has two maxima. */
enum { STARTS = 2 };

/* A rate beyond this leaves no fish alive, and is taken as infinite. */
#define LARGEST_RATE 25

/* The share returned in the year of release, which is about f. */
static double first_year_share(const tag_returns_model *m) {
  double returned = 0.5;
  double released = 1;
  for (int i = 0; i < m->releases; i++) {
    returned += m->recovered[(size_t)i * ((size_t)m->years + 1)];
    released += m->released[i];
  }
  return returned / released;
}

/* Every year has about this survival. Each parameter moves by `jitter`. */
static void set_start(const tag_returns_model *m, double survival,
                      double jitter, double *theta) {
  if (m->instantaneous) {
    theta[0] = -log(survival) / m->unit;
    for (int j = 1; j < tag_returns_size(m); j++) {
      theta[j] = 1;
    }
  } else {
    set_every_level(&m->survival, survival, theta);
    set_every_level(&m->recovery, fmin(first_year_share(m), (1 - survival) / 2),
                    theta);
  }
  for (int j = 0; j < tag_returns_size(m); j++) {
    theta[j] += jitter * irregular(j) * fmin(1, fabs(theta[j]) + 1e-9);
  }
}

typedef struct {
  const tag_returns_model *model;
  int place;
} one_rate;

static double instantaneous_rate(const double *theta, double *gradient,
                                 const void *context) {
  const one_rate *at = context;
  if (gradient) {
    memset(gradient, 0, (size_t)tag_returns_size(at->model) * sizeof(double));
    gradient[at->place] = at->model->unit;
  }
  return theta[at->place] * at->model->unit;
}

static const estimand *list_estimands(const tag_returns_model *m, int count) {
  estimand *all = (estimand *)R_alloc((size_t)count, sizeof(estimand));
  one_rate *at = (one_rate *)R_alloc((size_t)count, sizeof(one_rate));
  for (int k = 0; k < count; k++) {
    at[k] = (one_rate){m, k};
    all[k] = m->instantaneous
                 ? amount(instantaneous_rate, at + k, (interval){0, INFINITY},
                          k == 0 ? 0.5 : m->unit, LARGEST_RATE)
             : k < m->survival.levels
                 ? level_estimand(&m->survival, k)
                 : level_estimand(&m->recovery, k - m->survival.levels);
  }
  return all;
}

/* Pearson's. Each release has a cell for the tags not returned, and one fewer
 * degree of freedom than cells. */
static fit_test test_returns(const tag_returns_model *m,
                             const likelihood_fit *best, double *expected) {
  return_chances(best->theta, expected, m);
  fit_test sum = {0};
  for (int i = 0; i < m->releases; i++, expected += m->years) {
    const double *count = m->recovered + (size_t)i * (size_t)m->years;
    double residual = 0;
    double lost = m->released[i];
    for (int j = i; j < m->years; j++) {
      expected[j] *= m->released[i];
      residual += count[j] - expected[j];
      lost -= expected[j];
    }
    add_pooled_cells(count + i, expected + i, m->years - i, &sum);
    sum.statistic += lost > 0 ? residual * residual / lost : 0;
  }
  return test_fit(sum.statistic, fmax(0, sum.dof - best->rank), true);
}

tag_returns_fit fit_tag_returns(tag_returns_model *m,
                                dispersion_request scaling, double level,
                                double *expected, progress reporter) {
  const size_t size = (size_t)tag_returns_size(m);
  m->unit = fmin(2, first_year_share(m) / m->tagged);
  m->recovery.first = m->survival.columns;
  m->survival.size = m->recovery.size = (int)size;
  double *starts = new_reals((STARTS + 1) * size);
  set_start(m, 0.75, 0, starts);
  set_start(m, 0.3, 0, starts + size);
  set_start(m, 0.6, 0.1, starts + STARTS * size);
  likelihood_model model = {.problem = tag_returns_likelihood(m),
                            .starts = starts,
                            .start_count = STARTS,
                            .summary = {(size_t)m->releases * (size_t)m->years,
                                        return_chances,
                                        starts + STARTS * size}};
  /* The limits need the dispersion, which needs the maximum. */
  tag_returns_fit fit = {.likelihood = fit_likelihood(&model, 0, reporter)};
  fit.test = test_returns(m, &fit.likelihood, expected);
  fit.c_hat = choose_dispersion(scaling, fit.test, true);
  fit.count =
      m->instantaneous ? (int)size : m->survival.levels + m->recovery.levels;
  model.starts = fit.likelihood.theta;
  model.start_count = 1;
  model.estimands = list_estimands(m, fit.count);
  model.estimand_count = fit.count;
  fit.likelihood = fit_likelihood(
      &model, deviance_threshold(fit.c_hat, level, false), reporter);
  return fit;
}
