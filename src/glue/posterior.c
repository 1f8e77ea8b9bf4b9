#include "glue/posterior.h"

#include <R_ext/Utils.h>
#include <limits.h>
#include <string.h>

sampling_plan list_sampling_plan(SEXP list) {
  return (sampling_plan){list_integer(list, "draws", INT_MAX),
                         list_integer(list, "warm_up", INT_MAX),
                         list_real(list, "length")};
}

double *add_zeros(SEXP list, R_xlen_t index, int rows, int columns) {
  SEXP x = SET_VECTOR_ELT(list, index, Rf_allocMatrix(REALSXP, rows, columns));
  return memset(REAL(x), 0, (size_t)XLENGTH(x) * sizeof(double));
}

SEXP posterior_at(posterior target, SEXP theta) {
  if (!Rf_isReal(theta) || XLENGTH(theta) < target.size) {
    Rf_error("saiho: this model has %d parameters.", target.size);
  }
  const char *names[] = {"gradient", "log_density", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *gradient = add_reals(result, 0, target.size);
  const double value =
      target.log_density(REAL(theta), gradient, true, target.context);
  *add_reals(result, 1, 1) = value;
  UNPROTECT(1);
  return result;
}

/* For each column of the matrix `draws`, its order statistics at the
 * `ranks`, which count from 1. */
SEXP r_order_statistics(SEXP list) {
  SEXP draws = list_element(list, "draws", REALSXP);
  const int rows = Rf_nrows(draws);
  const int count = LENGTH(list_element(list, "ranks", INTSXP));
  const int *ranks = list_indices(list, "ranks", count, 1, rows);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, count, Rf_ncols(draws)));
  double *sorted = (double *)R_alloc((size_t)rows, sizeof(double));
  for (R_xlen_t j = 0; j < Rf_ncols(draws); j++) {
    memcpy(sorted, REAL(draws) + j * rows, (size_t)rows * sizeof(double));
    R_qsort(sorted, 1, (size_t)rows);
    for (int k = 0; k < count; k++) {
      REAL(result)[j * count + k] = sorted[ranks[k] - 1];
    }
  }
  UNPROTECT(1);
  return result;
}
