#include "glue/glue.h"
#include "numerics/multinomial.h"

#include <R_ext/Random.h>
#include <limits.h>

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
