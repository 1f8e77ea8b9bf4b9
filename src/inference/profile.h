/* Profile limits for any smooth function of a model's parameters. */
#ifndef SAIHO_INFERENCE_PROFILE_H
#define SAIHO_INFERENCE_PROFILE_H

#include "numerics/newton.h"

/* A fall of less than this is taken for rounding. */
#define BETTER_MINIMUM 1e-4

/* A profile that rises by less than this all the way to a wall is flat. */
#define FLAT_PROFILE 1e-4

/* Choose the scale so that the profile is roughly a parabola. */
typedef struct {
  /* Also overwrites `gradient`, unless that is NULL. */
  double (*value)(const double *theta, double *gradient, const void *context);
  const void *context;
  double spread; /* a guess at its standard error */
} profile_target;

typedef struct {
  double at;
  /* Of the problem's function: the rise asked for, or less at the wall. It is
   * negative if the search came upon a better minimum. */
  double rise;
  bool at_bound;
} profile_limit;

/* Follows the target from the minimum `best` towards `bound`, with the rest of
 * the parameters at their best, until the function has risen by `rise`.
 * Overwrites `theta` with the parameters there. */
profile_limit find_profile_limit(const objective *problem, const double *best,
                                 profile_target target, double bound,
                                 double rise, double *theta);

/* Where the target settles under a penalty so weak that any real slope in the
 * likelihood holds it back, while a ridge lets it slide towards `goal`. It
 * ignores the target's `spread`, and overwrites `theta`. */
profile_limit probe_profile(const objective *problem, const double *best,
                            profile_target target, double goal, double *theta);

#endif
