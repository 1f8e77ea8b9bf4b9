#include "depletion/sites_estimates.h"
#include "glue/progress.h"
#include "glue/table.h"

#include <limits.h>

static sites_model read_model(SEXP list) {
  sites_model m = {.series = LENGTH(list_element(list, "passes", INTSXP)),
                   .fixed = list_integer(list, "fixed", SHRT_MAX),
                   .factors = LENGTH(list_element(list, "levels", INTSXP))};
  m.passes = list_indices(list, "passes", m.series, 0, SHRT_MAX);
  m.levels = list_indices(list, "levels", m.factors, 1, SHRT_MAX);
  const R_xlen_t rows = sum_of_sizes(m.passes, m.series);
  const int effects = (int)sum_of_sizes(m.levels, m.factors);
  const double *ratio = list_reals(list, "p_ratio", 2);
  m.marked = list_reals(list, "marked", m.series);
  m.unmarked = list_reals(list, "unmarked", rows);
  m.recaptured = list_reals(list, "recaptured", rows);
  m.effort = list_reals(list, "effort", rows);
  m.design = list_reals(list, "design", rows * m.fixed);
  m.effect = list_indices(list, "effect", rows * m.factors, 0, effects - 1);
  m.prior = ratio_prior_of((interval){ratio[0], ratio[1]});
  return m;
}

static R_xlen_t draws_length(const sites_model *m) {
  return (R_xlen_t)layout_of(m).size * (SITES_DRAWS + 1);
}

static SEXP fit_one(SEXP list, progress meter) {
  const sites_model m = read_model(list);
  const char *names[] = {"draws", "sd", "logLik", "converged", "size", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *draws = add_reals(result, 0, draws_length(&m));
  const sites_fit fit =
      fit_sites(&m, draws, add_reals(result, 1, m.factors), meter);
  SET_VECTOR_ELT(result, 2, Rf_ScalarReal(fit.log_likelihood));
  SET_VECTOR_ELT(result, 3, Rf_ScalarLogical(fit.converged));
  SET_VECTOR_ELT(result, 4, Rf_ScalarInteger(layout_of(&m).size));
  UNPROTECT(1);
  return result;
}

SEXP r_sites_fit(SEXP models) {
  return fit_each(models, fit_one);
}

/* A table of `series`, and the `chance` of each pass. */
SEXP r_sites_estimates(SEXP list, SEXP request) {
  static const field fields[] = {
      ESTIMATE("N_", site_estimate, N),
      ESTIMATE("p_", site_estimate, p),
      FIELD("own_share", REAL_FIELD, site_estimate, own_share),
      FIT_TEST(site_estimate, test),
      {0}};
  const sites_model m = read_model(list);
  const double *draws = list_reals(request, "draws", draws_length(&m));
  const double level = list_real(request, "level");
  const char *names[] = {"series", "chance", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP bar = PROTECT(start_progress());
  SEXP table = SET_VECTOR_ELT(result, 0, new_table(fields, m.series));
  double *chance = add_reals(result, 1, sum_of_sizes(m.passes, m.series));
  for (site s = start_sites(&m); next_site(&s);) {
    const void *scratch = vmaxget();
    const site_estimate e = estimate_site(&s, draws, level, chance + s.row);
    set_row(table, fields, s.index, &e);
    vmaxset(scratch);
    show_progress(bar, s.index, m.series);
  }
  end_progress(bar);
  UNPROTECT(2);
  return result;
}

SEXP r_sites_totals(SEXP list, SEXP request) {
  const sites_model m = read_model(list);
  const int count = list_integer(request, "count", m.series);
  const site_sets sets = {
      count, list_indices(request, "set", m.series, 0, count - 1),
      list_reals(request, "weight", m.series), list_real(request, "level")};
  estimate *totals = (estimate *)R_alloc((size_t)count, sizeof(estimate));
  total_sites(&m, list_reals(request, "draws", draws_length(&m)), sets, totals);
  return TABLE_OF(totals, estimate_fields, count);
}
