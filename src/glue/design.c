#include "glue/design.h"

#include <limits.h>

/* An empty `design` makes each level a parameter of its own. */
rate_model list_design(SEXP list, R_xlen_t rows) {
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

mixed_model list_mixed_model(SEXP list, int rows) {
  mixed_model m = {.rows = rows,
                   .terms = LENGTH(list_element(list, "levels", INTSXP))};
  const R_xlen_t cells = (R_xlen_t)rows * m.terms;
  m.levels = list_indices(list, "levels", m.terms, 1, INT_MAX);
  m.prior = list_reals(list, "prior", m.terms);
  m.level = list_indices(list, "level", cells, 0, level_count(&m) - 1);
  m.value = list_reals(list, "value", cells);
  m.weight = list_reals(list, "weight", level_count(&m));
  m.information = list_reals(list, "information", level_count(&m));
  return m;
}
