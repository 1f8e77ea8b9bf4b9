/* A smooth function of many parameters within a box, as the minimisers see it.
 */
#ifndef SAIHO_NUMERICS_OBJECTIVE_H
#define SAIHO_NUMERICS_OBJECTIVE_H

#include <stdbool.h>
#include <stddef.h>

/* Also overwrites `gradient`, unless that is NULL. */
typedef double (*smooth_function)(const double *theta, double *gradient,
                                  const void *context);

/* The function is a negative log-likelihood, or of that scale, and parameters
 * are of order one at most. Bounds may be infinite, or equal. The value may be
 * infinite, but not at the start. */
typedef struct {
  int size;
  const double *lower;
  const double *upper;
  smooth_function value;
  const void *context;
  bool costly; /* so that even a small Hessian is worth avoiding */
} objective;

typedef struct {
  double value;
  bool converged;
} minimum;

/* Differences below this, at that value, may be rounding error. */
double rounding_error(double value);

/* The longest step that parameter j may take. A longer one could land where a
 * logit is flat, with no slope to lead back. */
double longest_step(const objective *f, const double *theta, size_t j);

/* Overwrites column j of the Hessian, by a forward difference from `gradient`.
 * `theta` is restored. */
void hessian_column(const objective *f, double *theta, size_t j,
                    const double *gradient, double *column);

/* Whether parameter j is further from its bounds than a difference reaches. */
bool is_interior(const objective *f, const double *theta, size_t j);

/* The whole Hessian, from R_alloc(), by central differences where there is room
 * for them. */
double *hessian_at(const objective *f, double *theta, const double *gradient);

#endif
