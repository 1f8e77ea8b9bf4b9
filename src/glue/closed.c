#include "closed/closed.h"
#include "glue/glue.h"

#include <R_ext/Random.h>
#include <R_ext/Utils.h>
#include <limits.h>
#include <math.h>

/* Each entry point returns a matrix with a column for each group. Its rows are
 * in the order of `closed_fields` in R/closed.R, as far as they go. */
enum { ESTIMATE_FIELDS = 4, SCHNABEL_FIELDS = 8 };

static SEXP new_results(int fields, R_xlen_t groups) {
  return Rf_allocMatrix(REALSXP, fields, (int)groups);
}

static void store_estimate(estimate e, double *out) {
  out[0] = nan_to_na(e.value);
  out[1] = nan_to_na(e.variance);
  out[2] = e.limits.low;
  out[3] = e.limits.high;
}

static closed_request read_request(SEXP list) {
  return (closed_request){
      (closed_interval)list_integer(list, "kind", CLOSED_BAYES),
      list_real(list, "level")};
}

SEXP r_extraction_fit(SEXP list) {
  const R_xlen_t groups = list_integer(list, "groups", INT_MAX);
  const double *caught = list_reals(list, "catch", groups);
  const double *known = list_reals(list, "known", groups);
  const bool knows_p = list_flag(list, "knows_p");
  const closed_request request = read_request(list);
  SEXP result = PROTECT(new_results(ESTIMATE_FIELDS, groups));
  for (R_xlen_t i = 0; i < groups; i++) {
    R_CheckUserInterrupt();
    store_estimate(knows_p ? extract_abundance(caught[i], known[i], request)
                           : extract_chance(caught[i], known[i], request),
                   REAL(result) + i * ESTIMATE_FIELDS);
  }
  UNPROTECT(1);
  return result;
}

static const marked_sample *read_samples(SEXP list, R_xlen_t rows) {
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
  const R_xlen_t groups = list_integer(list, "groups", INT_MAX);
  const marked_sample *samples = read_samples(list, groups);
  const petersen_method method =
      (petersen_method)list_integer(list, "method", PETERSEN_BAILEY);
  const closed_request request = read_request(list);
  SEXP result = PROTECT(new_results(ESTIMATE_FIELDS, groups));
  for (R_xlen_t i = 0; i < groups; i++) {
    R_CheckUserInterrupt();
    store_estimate(fit_petersen(samples[i], method, request),
                   REAL(result) + i * ESTIMATE_FIELDS);
  }
  UNPROTECT(1);
  return result;
}

/* The samples of all groups lie end to end, and `size` counts each one's. */
SEXP r_schnabel_fit(SEXP list) {
  const R_xlen_t groups = list_integer(list, "groups", INT_MAX);
  const int *size = list_indices(list, "size", groups, 0, INT_MAX);
  const double *seen = list_reals(list, "seen", groups);
  const marked_sample *samples = read_samples(list, sum_of_sizes(size, groups));
  const schnabel_method method =
      (schnabel_method)list_integer(list, "method", SCHNABEL_SCHUMACHER);
  const double level = list_real(list, "level");
  SEXP result = PROTECT(new_results(SCHNABEL_FIELDS, groups));
  for (R_xlen_t i = 0; i < groups; samples += size[i++]) {
    R_CheckUserInterrupt();
    const marked_series series = {samples, size[i], seen[i]};
    const schnabel_fit fit = fit_schnabel(&series, method, level);
    double *out = REAL(result) + i * SCHNABEL_FIELDS;
    store_estimate(fit.N, out);
    out[ESTIMATE_FIELDS] = nan_to_na(fit.test.statistic);
    out[ESTIMATE_FIELDS + 1] = nan_to_na(fit.test.dof);
    out[ESTIMATE_FIELDS + 2] = nan_to_na(fit.test.p_value);
    out[ESTIMATE_FIELDS + 3] = fit.dof;
  }
  UNPROTECT(1);
  return result;
}

SEXP r_draw_recaptures(SEXP list) {
  const R_xlen_t rows = XLENGTH(list_element(list, "N", REALSXP));
  const double *N = list_reals(list, "N", rows);
  const marked_sample *samples = read_samples(list, rows);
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
