/* The joint confidence region of N and p, and the profile along N, for the two
 * binomial methods. N and p are in the user's units throughout. */
#ifndef SAIHO_DEPLETION_REGION_H
#define SAIHO_DEPLETION_REGION_H

#include "contour.h"
#include "depletion.h"

typedef struct {
  /* The paper's rectangular grid covers this window with these many cells. With
   * no cells, the grid follows the region, and only N.high is read: it is where
   * an unbounded region is cut off. */
  interval N;
  interval p;
  size_t N_cells;
  size_t p_cells;
  bool refine;
  bool keep_walls;
} region_request;

/* Vertices have x = N and y = p. There are none if the series cannot be fitted,
 * or its dispersion is zero or unknown. Memory comes from R_alloc(). */
contour depletion_region(const removal_series *s,
                         const depletion_options *options,
                         const region_request *request);

/* Overwrites rise[i] with the objective at N[i] >= total, less its minimum and
 * over the dispersion. Needs at least two passes and a positive total. */
void depletion_profile(const removal_series *s,
                       const depletion_options *options, const double *N,
                       size_t count, double *rise);

#endif
