#include "glue/glue.h"
#include "numerics/multinomial.h"

#include <R_ext/Random.h>
#include <R_ext/Utils.h>
#include <limits.h>
#include <string.h>

/* `expected` holds the cells of each multinomial in turn, `cells` says how many
 * each has, and `total` its number of fish. The result is like `expected`. */
SEXP r_draw_counts(SEXP list) {
  const R_xlen_t draws = XLENGTH(list_element(list, "total", REALSXP));
  const double *total = list_reals(list, "total", draws);
  const int *cells = list_indices(list, "cells", draws, 0, INT_MAX);
  SEXP drawn = PROTECT(Rf_duplicate(
      sized_element(list, "expected", REALSXP, sum_of_sizes(cells, draws))));
  double *next = REAL(drawn);
  GetRNGstate();
  for (R_xlen_t k = 0; k < draws; next += cells[k], k++) {
    draw_multinomial(total[k], next, cells[k]);
  }
  PutRNGstate();
  UNPROTECT(1);
  return drawn;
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
