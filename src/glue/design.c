#include "glue/design.h"

#include <limits.h>

/* An empty `design` makes each level a parameter of its own. */
rate_model read_design(SEXP list, R_xlen_t rows) {
  const int levels = list_integer(list, "levels", INT_MAX);
  const bool direct = XLENGTH(list_element(list, "design", REALSXP)) == 0;
  const int columns = direct ? levels : list_integer(list, "columns", levels);
  return (rate_model){
      .levels = levels,
      .columns = columns,
      .design = direct ? NULL
                       : list_reals(list, "design", (R_xlen_t)levels * columns),
      .level = list_indices(list, "level", rows, 0, levels - 1)};
}
