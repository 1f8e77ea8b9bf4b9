#include "closed/stratified_draws.h"
#include "glue/design.h"
#include "glue/posterior.h"
#include "glue/progress.h"
#include "inference/contingency.h"

#include <R_ext/Random.h>
#include <limits.h>

static stratified_model list_model(SEXP list) {
  stratified_model m = {
      .strata = LENGTH(list_element(list, "unmarked", REALSXP)),
      .releases = LENGTH(list_element(list, "marked", REALSXP))};
  m.delays = list_integer(list, "delays", INT_MAX / (m.releases + 1));
  const int cells = m.releases * m.delays;
  m.unmarked = list_reals(list, "unmarked", m.strata);
  m.fished = list_reals(list, "fished", m.strata);
  m.duration = list_reals(list, "duration", m.strata);
  m.marked = list_reals(list, "marked", m.releases);
  m.side = list_indices(list, "side", cells, BEFORE_STRATA, AFTER_STRATA);
  m.arrival = list_indices(list, "arrival", cells, 0, m.strata - 1);
  m.exposure = list_reals(list, "exposure", cells);
  m.recaptured = list_reals(list, "recaptured", cells);
  m.capture = list_mixed_model(list_element(list, "capture", VECSXP), m.strata);
  m.abundance =
      list_mixed_model(list_element(list, "abundance", VECSXP), m.strata);
  m.travel = list_mixed_model(list_element(list, "travel", VECSXP), cells);
  return m;
}

/* The state of the generator is not put back. So every run starts from the same
 * one, and its draws do not depend on which others are fitted with it. */
static SEXP fit_one(SEXP list, progress reporter) {
  stratified_model m = list_model(list);
  const sampling_plan plan = list_sampling_plan(list);
  const char *names[] = {"missed", "p", "logit", "shared", "chance", "met", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const stratified_draws out = {add_zeros(result, 0, plan.draws, m.strata),
                                add_zeros(result, 1, plan.draws, m.strata),
                                add_zeros(result, 2, plan.draws, m.strata),
                                add_zeros(result, 3, plan.draws, SERIES_SHARED),
                                add_zeros(result, 4, 1, m.releases),
                                add_zeros(result, 5, 1, m.strata)};
  GetRNGstate();
  sample_stratified(&m, plan, out, reporter);
  UNPROTECT(1);
  return result;
}

SEXP r_stratified_fit(SEXP models) {
  return fit_each(models, fit_one);
}

SEXP r_stratified_posterior(SEXP model, SEXP theta) {
  stratified_model m = list_model(model);
  const double *start = NULL;
  return posterior_at(prepare_stratified(&m, &start), theta);
}

/* Whether the counts in `top` are the same share of `total` in every column. */
SEXP r_test_table(SEXP list) {
  const int count = LENGTH(list_element(list, "total", REALSXP));
  const double *top = list_reals(list, "top", count);
  const double *total = list_reals(list, "total", count);
  column_counts *columns =
      (column_counts *)R_alloc((size_t)count, sizeof(column_counts));
  for (int j = 0; j < count; j++) {
    columns[j] = (column_counts){top[j], total[j] - top[j]};
  }
  const table_test test = test_table(columns, count);
  const char *names[] = {"statistic", "df", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  *add_reals(result, 0, 1) = test.statistic;
  *add_reals(result, 1, 1) = test.dof;
  UNPROTECT(1);
  return result;
}
