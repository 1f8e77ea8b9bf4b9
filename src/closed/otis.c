#include "closed/otis.h"

#include <Rmath.h>
#include <math.h>
#include <string.h>

/* The fit test ------------------------------------------------------------- */

static fit_test test_frequencies(const otis_model *m, const double *values,
                                 int parameters, double *expected) {
  double *observed = new_reals((size_t)m->occasions);
  for (int k = 0; k < m->classes; k++) {
    observed[m->captures[k] - 1] += m->fish[k];
  }
  memcpy(expected, values, (size_t)m->occasions * sizeof(double));
  fit_test sum = {0};
  add_pooled_cells(observed, expected, m->occasions, &sum);
  /* Differences between occasions take no freedom from the frequencies. */
  const int fitted = m->kind == OTIS_CHAO ? parameters - logit_count(m) + 1
                                          : 2 + (m->kind == OTIS_HETEROGENEOUS);
  return test_fit(sum.statistic, fmax(0, sum.dof - fitted), true);
}

static fit_test test_catches(const otis_model *m, const double *values,
                             int parameters, double *expected) {
  const int t = m->occasions;
  double *recaptured = new_reals((size_t)t);
  memcpy(expected, values + t, (size_t)t * sizeof(double));
  double marked = 0;
  for (int i = 1; i < t; i++) {
    marked += m->unmarked[i - 1] - m->removed[i - 1];
    recaptured[i - 1] = m->caught[i] - m->unmarked[i];
    expected[t + i - 1] = marked * values[2 * t + i];
  }
  fit_test sum = {0};
  add_pooled_cells(m->unmarked, expected, t, &sum);
  add_pooled_cells(recaptured, expected + t, t - 1, &sum);
  return test_fit(sum.statistic, fmax(0, sum.dof - parameters), true);
}

/* The estimate ------------------------------------------------------------- */

static double abundance(const double *theta, double *gradient,
                        const void *context) {
  if (gradient) {
    memset(gradient, 0, (size_t)otis_size(context) * sizeof(double));
    gradient[0] = exp(theta[0]);
  }
  return fish_seen(context) + expm1(theta[0]);
}

static likelihood_fit maximise(const otis_model *m, double level,
                               progress reporter) {
  const double seen = fish_seen(m);
  const estimand N = amount(abundance, m, (interval){seen, INFINITY}, 1,
                            UNBOUNDED_RATIO * seen);
  double *starts = new_reals(2 * (size_t)otis_size(m));
  otis_start(m, 1.5, starts);
  otis_start(m, 6, starts + otis_size(m));
  const likelihood_model model = {
      .problem = otis_likelihood(m),
      .starts = starts,
      .start_count = 1 + (m->kind == OTIS_HETEROGENEOUS),
      .summary = {3 * (size_t)m->occasions, expect_captures, starts},
      .estimands = &N,
      .estimand_count = 1};
  return fit_likelihood(&model, qchisq(level, 1, true, false), reporter);
}

/* Chao's model counts only the differences that are above their bound. */
static int parameters_used(const otis_model *m, const likelihood_fit *fit) {
  int used = m->kind == OTIS_CHAO ? 1 + logit_count(m) : fit->rank;
  for (int j = used; m->kind == OTIS_CHAO && j < otis_size(m); j++) {
    used += fit->theta[j] > 1e-8;
  }
  return used;
}

otis_fit fit_otis(const otis_model *m, double level, double *expected,
                  progress reporter) {
  const int t = m->occasions;
  const estimate unknown = {NAN, NAN, {fish_seen(m), INFINITY}};
  otis_fit fit = {unknown, {NAN, NAN, NAN}, NAN, 0, true, NAN, NAN, NAN};
  if (t < 2 || fish_seen(m) == 0) {
    return fit;
  }
  const likelihood_fit best = maximise(m, level, reporter);
  fit.N = *best.estimability == CONFOUNDED ? unknown : *best.estimates;
  /* An infinite population may fit as well as any, or better. */
  const bool unbounded =
      best.theta[0] > log1p(UNBOUNDED_RATIO * fish_seen(m)) ||
      (isnan(fit.N.value) && isinf(fit.N.limits.high));
  if (unbounded && *best.estimability != CONFOUNDED) {
    fit.N.value = INFINITY;
  }
  fit.log_likelihood =
      best.log_likelihood + m->penalty * best.theta[otis_size(m) - 1];
  fit.parameters = parameters_used(m, &best);
  fit.converged = best.converged || !isfinite(fit.N.value);
  double *values = new_reals(3 * (size_t)t);
  expect_captures(best.theta, values, m);
  fit.test = (m->classes > 0 ? test_frequencies : test_catches)(
      m, values, fit.parameters, expected);
  fit.sd = m->kind == OTIS_HETEROGENEOUS ? sqrt(best.theta[t + 1]) : NAN;
  if (m->kind == OTIS_BEHAVIOUR) {
    fit.first_p = 1 / (1 + exp(-best.theta[1]));
    fit.later_p = 1 / (1 + exp(-best.theta[2]));
  }
  return fit;
}
