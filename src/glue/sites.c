#include "depletion/sites_draws.h"
#include "glue/design.h"
#include "glue/progress.h"

#include <R_ext/Random.h>
#include <limits.h>
#include <string.h>

static sites_model list_model(SEXP list) {
  sites_model m = {.series = LENGTH(list_element(list, "passes", INTSXP))};
  m.passes = list_indices(list, "passes", m.series, 1, SHRT_MAX);
  const int rows = (int)sum_of_sizes(m.passes, m.series);
  const double *ratio = list_reals(list, "p_ratio", 2);
  m.marked = list_reals(list, "marked", m.series);
  m.unmarked = list_reals(list, "unmarked", rows);
  m.recaptured = list_reals(list, "recaptured", rows);
  m.effort = list_reals(list, "effort", rows);
  m.capture = list_mixed_model(list_element(list, "capture", VECSXP), rows);
  m.abundance =
      list_mixed_model(list_element(list, "abundance", VECSXP), m.series);
  m.prior = ratio_prior_of((interval){ratio[0], ratio[1]});
  return m;
}

static double *add_zeros(SEXP list, R_xlen_t index, int rows, int columns) {
  SEXP x = SET_VECTOR_ELT(list, index, Rf_allocMatrix(REALSXP, rows, columns));
  return memset(REAL(x), 0, (size_t)XLENGTH(x) * sizeof(double));
}

static SEXP fit_one(SEXP list, progress reporter) {
  sites_model m = list_model(list);
  const sampling_plan plan = {list_integer(list, "draws", INT_MAX),
                              list_integer(list, "warm_up", INT_MAX),
                              list_real(list, "length")};
  const char *names[] = {"missed",    "p",        "terms",     "effects",
                         "sd",        "pass_sd",  "log_ratio", "expected",
                         "own_share", "deviance", "logLik",    ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const sites_draws out = {
      add_zeros(result, 0, plan.draws, m.series),
      add_zeros(result, 1, plan.draws, m.series),
      add_zeros(result, 2, plan.draws, m.capture.terms),
      add_zeros(result, 3, plan.draws, level_count(&m.capture)),
      add_reals(result, 4, plan.draws),
      add_reals(result, 5, plan.draws),
      add_reals(result, 6, plan.draws),
      add_zeros(result, 7, 1, m.capture.rows),
      add_zeros(result, 8, 1, m.series),
      add_zeros(result, 9, 1, m.series),
      add_zeros(result, 10, 1, 1)};
  GetRNGstate();
  sample_sites(&m, plan, out, reporter);
  PutRNGstate();
  UNPROTECT(1);
  return result;
}

SEXP r_sites_fit(SEXP models) {
  return fit_each(models, fit_one);
}

/* The log posterior and its gradient, so that the tests can check the one
 * against the other. `theta` may be longer than the model needs. */
SEXP r_sites_posterior(SEXP model, SEXP theta) {
  sites_model m = list_model(model);
  const double *start = NULL;
  const posterior target = prepare_sites(&m, &start);
  if (!Rf_isReal(theta) || XLENGTH(theta) < target.size) {
    Rf_error("saiho: this model has %d parameters.", target.size);
  }
  const char *names[] = {"gradient", "log_density", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *gradient = add_reals(result, 0, target.size);
  const double value = target.log_density(REAL(theta), gradient, true, &m);
  *add_reals(result, 1, 1) = value;
  UNPROTECT(1);
  return result;
}
