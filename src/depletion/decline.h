/* How the chance of capture falls from pass to pass.
 *
 * Its logarithm changes by log(ratio) from the first pass to the second, and
 * each later change is `persistence` times the one before. A persistence of 0
 * is one step, 1 is a steady fall, and fish that differ lie between. */
#ifndef SAIHO_DEPLETION_DECLINE_H
#define SAIHO_DEPLETION_DECLINE_H

#include "numerics/univariate.h"

/* The normal prior of log(ratio). The ratio is known if `sd` is 0. */
typedef struct {
  double mean;
  double sd;
} ratio_prior;

/* From a 95% range of the ratio. */
ratio_prior ratio_prior_of(interval range);

/* Overwrites the multiple of log(ratio) that each pass has fallen by. */
void decline_exponents(double persistence, int passes, double *exponent);

/* The standard deviation of a later fall about its curve, on the log scale. */
double later_scatter(ratio_prior prior);

/* Such scatter gives a share of the catch more than the binomial variance. This
 * is the quasi-likelihood weight that allows for it. */
double share_weight(double scatter, double caught, double total);

#endif
