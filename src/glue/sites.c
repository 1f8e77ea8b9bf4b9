#include "depletion/sites_draws.h"
#include "glue/design.h"
#include "glue/posterior.h"
#include "glue/progress.h"

#include <R_ext/Random.h>
#include <limits.h>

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

static SEXP fit_one(SEXP list, progress reporter) {
  sites_model m = list_model(list);
  const sampling_plan plan = list_sampling_plan(list);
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

SEXP r_sites_posterior(SEXP model, SEXP theta) {
  sites_model m = list_model(model);
  const double *start = NULL;
  return posterior_at(prepare_sites(&m, &start), theta);
}
