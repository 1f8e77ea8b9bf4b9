/* A Kronecker sequence: quasi-random points that fill the unit cube more evenly
 * than random ones, and are the same on every run. They stand in for random
 * numbers inside an estimator, which must neither depend on the user's seed nor
 * disturb it. */
#ifndef SAIHO_NUMERICS_KRONECKER_H
#define SAIHO_NUMERICS_KRONECKER_H

#include <stddef.h>

typedef struct {
  double uniform;
  double normal; /* the same quantile of the standard normal */
} kronecker_draw;

/* The coordinates of each point in turn. Memory comes from R_alloc(). */
const kronecker_draw *kronecker_points(size_t points, size_t dimensions);

/* The binomial count at that quantile. */
double binomial_quantile(kronecker_draw draw, double size, double chance);

#endif
