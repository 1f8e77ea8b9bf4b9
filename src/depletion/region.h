/* The joint confidence region of N and p, and the profile along N, for the two
 * binomial methods. N and p are in the user's units throughout. */
#ifndef SAIHO_DEPLETION_REGION_H
#define SAIHO_DEPLETION_REGION_H

#include "depletion/grid.h"

typedef struct {
  const double *levels;
  int level_count;
  /* With no cells the grid follows the region. Otherwise it is the paper's
   * rectangle, and a range left as NaN is fitted around the region. */
  removal_rectangle rectangle;
  bool refine;
  bool keep_bounds;
} region_request;

/* Overwrites an outline for each level, with x = N and y = p. They are empty if
 * the series cannot be fitted, or its dispersion is zero or unknown. Memory
 * comes from R_alloc(). */
void depletion_region(const removal_series *s, const depletion_options *options,
                      const region_request *request, region_outline *outlines);

/* Overwrites deviance[i] with the objective at N[i] >= total, less its minimum
 * and over the dispersion. Needs at least two passes and a positive total. */
void depletion_profile(const removal_series *s,
                       const depletion_options *options, const double *N,
                       size_t count, double *deviance);

#endif
