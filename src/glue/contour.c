/* The tracer on a polynomial surface. C never calls back into R, so this is how
 * the tests put circles, saddles and other known shapes in front of it. */
#include "glue/glue.h"

/* coefficient[i + j * x_terms] multiplies x^i y^j. */
typedef struct {
  const double *coefficient;
  int x_terms;
  int y_terms;
} polynomial;

static double polynomial_height(double x, double y, const void *context) {
  const polynomial *shape = context;
  double height = 0;
  for (int j = shape->y_terms - 1; j >= 0; j--) {
    double in_x = 0;
    for (int i = shape->x_terms - 1; i >= 0; i--) {
      in_x = in_x * x + shape->coefficient[i + j * shape->x_terms];
    }
    height = height * y + in_x;
  }
  return height;
}

SEXP r_contour_polynomial(SEXP coefficients, SEXP request) {
  SEXP x = list_element(request, "x", REALSXP);
  SEXP y = list_element(request, "y", REALSXP);
  if (!Rf_isReal(coefficients) || XLENGTH(x) < 2 || XLENGTH(y) < 2) {
    Rf_error("saiho: the tracer needs coefficients and at least one cell.");
  }
  const polynomial shape = {REAL(coefficients), Rf_nrows(coefficients),
                            Rf_ncols(coefficients)};
  const contour_grid grid = {
      (size_t)XLENGTH(x), (size_t)XLENGTH(y), REAL(x), REAL(y), 0, NULL};
  const contour_request level = {list_real(request, "level"),
                                 list_flag(request, "refine"), 1e-10, false};
  return contour_to_list(
      trace_contour((surface){polynomial_height, &shape}, &grid, level));
}
