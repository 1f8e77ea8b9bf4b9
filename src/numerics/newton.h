/* The minimum of a smooth function of many parameters within a box, by damped
 * Newton steps. A parameter can end exactly on its bound, and the function may
 * be flat in some directions. */
#ifndef SAIHO_NUMERICS_NEWTON_H
#define SAIHO_NUMERICS_NEWTON_H

#include <stdbool.h>

/* The function is a negative log-likelihood, or of that scale, and parameters
 * are of order one at most. Bounds may be infinite, or equal. */
typedef struct {
  int size;
  const double *lower;
  const double *upper;
  /* May be infinite, but not at the start. */
  double (*value)(const double *theta, const void *context);
  void (*gradient)(const double *theta, double *gradient, const void *context);
  const void *context;
} objective;

typedef struct {
  double value;
  bool converged;
} minimum;

/* Overwrites `theta`, the start, with the lowest point found. Scratch memory
 * comes from R_alloc() and is given back; the user may interrupt. */
minimum minimise_in_box(const objective *problem, double *theta);

/* The Hessian, from R_alloc(), with zeros for parameters on their bounds. */
double *free_hessian(const objective *problem, const double *theta);

#endif
