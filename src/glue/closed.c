#include "closed/closed.h"
#include "glue/progress.h"
#include "glue/table.h"

#include <R_ext/Random.h>
#include <limits.h>
#include <math.h>

static closed_request list_request(SEXP list) {
  static const char *const kinds[] = {[CLOSED_EXACT] = "exact",
                                      [CLOSED_NORMAL] = "normal",
                                      [CLOSED_BAYES] = "bayes",
                                      NULL};
  return (closed_request){(closed_interval)list_choice(list, "kind", kinds),
                          list_real(list, "level")};
}

SEXP r_extraction_fit(SEXP list) {
  const R_xlen_t groups = list_integer(list, "groups", INT_MAX);
  const double *caught = list_reals(list, "catch", groups);
  const double *known = list_reals(list, "known", groups);
  const bool knows_p = list_flag(list, "knows_p");
  const closed_request request = list_request(list);
  SEXP result = PROTECT(new_table(estimate_fields, groups));
  SEXP bar = PROTECT(start_progress());
  for (R_xlen_t i = 0; i < groups; i++) {
    show_progress(bar, i, groups);
    const estimate e = knows_p ? extract_abundance(caught[i], known[i], request)
                               : extract_chance(caught[i], known[i], request);
    set_row(result, estimate_fields, i, &e);
  }
  end_progress(bar);
  UNPROTECT(2);
  return result;
}

static const marked_sample *list_samples(SEXP list, R_xlen_t rows) {
  const double *marked = list_reals(list, "marked", rows);
  const double *caught = list_reals(list, "caught", rows);
  const double *recaptured = list_reals(list, "recaptured", rows);
  marked_sample *samples =
      (marked_sample *)R_alloc((size_t)rows + 1, sizeof(marked_sample));
  for (R_xlen_t i = 0; i < rows; i++) {
    samples[i] = (marked_sample){marked[i], caught[i], recaptured[i]};
  }
  return samples;
}

SEXP r_petersen_fit(SEXP list) {
  static const char *const methods[] = {[PETERSEN_CHAPMAN] = "chapman",
                                        [PETERSEN_PLAIN] = "petersen",
                                        [PETERSEN_BAILEY] = "bailey",
                                        NULL};
  const R_xlen_t groups = list_integer(list, "groups", INT_MAX);
  const marked_sample *samples = list_samples(list, groups);
  const petersen_method method =
      (petersen_method)list_choice(list, "method", methods);
  const closed_request request = list_request(list);
  SEXP result = PROTECT(new_table(estimate_fields, groups));
  SEXP bar = PROTECT(start_progress());
  for (R_xlen_t i = 0; i < groups; i++) {
    show_progress(bar, i, groups);
    const estimate e = fit_petersen(samples[i], method, request);
    set_row(result, estimate_fields, i, &e);
  }
  end_progress(bar);
  UNPROTECT(2);
  return result;
}

/* The samples of all groups lie end to end, and `size` counts each one's. */
SEXP r_schnabel_fit(SEXP list) {
  static const char *const methods[] = {[SCHNABEL_CHAPMAN] = "chapman",
                                        [SCHNABEL_PLAIN] = "schnabel",
                                        [SCHNABEL_SCHUMACHER] = "schumacher",
                                        NULL};
  static const field fields[] = {
      ESTIMATE("", schnabel_fit, N),
      FIT_TEST(schnabel_fit, test),
      FIELD("variance_df", REAL_FIELD, schnabel_fit, dof),
      {0}};
  const R_xlen_t groups = list_integer(list, "groups", INT_MAX);
  const int *size = list_indices(list, "size", groups, 0, INT_MAX);
  const double *seen = list_reals(list, "seen", groups);
  const marked_sample *samples = list_samples(list, sum_of_sizes(size, groups));
  const schnabel_method method =
      (schnabel_method)list_choice(list, "method", methods);
  const double level = list_real(list, "level");
  SEXP result = PROTECT(new_table(fields, groups));
  SEXP bar = PROTECT(start_progress());
  for (R_xlen_t i = 0; i < groups; samples += size[i], i++) {
    show_progress(bar, i, groups);
    const marked_series series = {samples, size[i], seen[i]};
    const schnabel_fit fit = fit_schnabel(&series, method, level);
    set_row(result, fields, i, &fit);
  }
  end_progress(bar);
  UNPROTECT(2);
  return result;
}

SEXP r_draw_recaptures(SEXP list) {
  const R_xlen_t rows = XLENGTH(list_element(list, "N", REALSXP));
  const double *N = list_reals(list, "N", rows);
  const marked_sample *samples = list_samples(list, rows);
  SEXP drawn = PROTECT(Rf_allocVector(REALSXP, rows));
  double *out = REAL(drawn);
  GetRNGstate();
  for (R_xlen_t i = 0; i < rows; i++) {
    out[i] = isfinite(N[i]) ? draw_recaptures(samples[i], N[i]) : NA_REAL;
  }
  PutRNGstate();
  UNPROTECT(1);
  return drawn;
}
