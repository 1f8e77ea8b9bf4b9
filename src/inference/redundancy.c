#include "inference/redundancy.h"

/* A central difference of this step has a rounding error near 1e-10. A sum of
 * squares of such errors, or an eigenvalue made of them, is below these. */
#define STEP 1e-6
#define ROUNDING_SQUARED 1e-16
#define ZERO_EIGENVALUE 1e-11

/* Overwrites `column` with the summary's derivative in parameter j. */
static void differentiate(const objective *problem, exhaustive_summary summary,
                          size_t j, double *column) {
  double *theta = copy_reals(summary.typical, (size_t)problem->size);
  double *values = new_reals(summary.count);
  for (int side = -1; side <= 1; side += 2) {
    theta[j] = summary.typical[j] + side * STEP;
    summary.values(theta, values, problem->context);
    add_multiple(column, side / (2 * STEP), values, (int)summary.count);
  }
}

redundancy find_redundancy(const objective *problem,
                           exhaustive_summary summary) {
  const size_t n = (size_t)problem->size;
  const size_t rows = summary.count;
  if (!summary.values) {
    return (redundancy){problem, NULL, {.rank = problem->size}};
  }
  double *jacobian = new_reals(rows * n);
  double *product = new_reals(n * n);
  for (size_t j = 0; j < n; j++) {
    if (problem->lower[j] < problem->upper[j]) {
      differentiate(problem, summary, j, jacobian + j * rows);
    }
    for (size_t k = 0; k <= j; k++) {
      product[j * n + k] = product[k * n + j] =
          dot(jacobian + j * rows, jacobian + k * rows, (int)rows);
    }
    /* A column of mere rounding error must not be scaled up to look real. */
    if (product[j * n + j] <= ROUNDING_SQUARED) {
      product[j * n + j] = 0;
    }
  }
  return (redundancy){problem, summary.typical,
                      decompose(product, problem->size, ZERO_EIGENVALUE)};
}

estimability estimability_of(const redundancy *r, const estimand *e) {
  if (!r->typical) {
    return ESTIMABLE;
  }
  const int size = r->problem->size;
  double *gradient = new_reals((size_t)size);
  working_value(e, r->typical, gradient, size);
  for (int j = 0; j < size; j++) {
    if (r->problem->lower[j] == r->problem->upper[j]) {
      gradient[j] = 0;
    }
  }
  if (dot(gradient, gradient, size) == 0) {
    return CONSTANT;
  }
  const double unknown =
      load_on_spectrum(&r->directions, gradient, new_reals((size_t)size));
  return unknown > MOST_UNKNOWN_SHARE ? CONFOUNDED : ESTIMABLE;
}
