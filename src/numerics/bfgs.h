/* The BFGS quasi-Newton method with an active set of bounds, for a start that
 * is near the minimum and has a good inverse Hessian. A step takes one
 * gradient, where Newton's takes one for each parameter. */
#ifndef SAIHO_NUMERICS_BFGS_H
#define SAIHO_NUMERICS_BFGS_H

#include "numerics/objective.h"

typedef struct {
  size_t n;
  /* The row and column of a parameter that is held on its bound are zero. */
  double *matrix;
  /* The diagonal element that each parameter gets when it is let go. */
  const double *diagonal;
} inverse_hessian;

/* Adds weight * v v' to the Hessian, by the Sherman-Morrison formula. */
void add_curvature(inverse_hessian *h, const double *v, double weight);

/* Overwrites `theta` with the lowest point found, and updates `h` to suit it.
 * It gives up early, so use Newton's method if it has not converged. Scratch
 * memory comes from R_alloc() and is given back; the user may interrupt. */
minimum minimise_bfgs(const objective *problem, double *theta,
                      inverse_hessian *h);

#endif
