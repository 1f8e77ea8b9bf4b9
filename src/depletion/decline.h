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

/* No later pass follows the curve exactly, so its share of the catch so far has
 * more than the binomial variance. This is the quasi-likelihood weight that
 * allows for that, for a pass counted from 0. */
double pass_weight(ratio_prior prior, int pass, double caught, double so_far);

#endif
