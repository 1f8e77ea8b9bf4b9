/* The fish that a survey missed, given its catch and a distribution for their
 * odds of escaping it.
 *
 * At known odds, and with a prior for N that is uniform in log N, they are
 * negative binomial. So they are a mixture of those. */
#ifndef SAIHO_DEPLETION_UNCAUGHT_H
#define SAIHO_DEPLETION_UNCAUGHT_H

#include "inference/estimate.h"

/* The log odds of escape are normal, with a variance under about 1. */
typedef struct {
  double weight; /* these add to 1 */
  double log_odds;
  double variance;
} escape_component;

typedef struct {
  const escape_component *components;
  int count;
  double
      size; /* of the negative binomials: the catch, which must be positive */
} uncaught_fish;

/* The least number whose distribution function reaches `chance`, before it is
 * rounded up to whole fish. Memory comes from R_alloc(). */
double uncaught_quantile(uncaught_fish u, double chance);

/* The median and equal-tailed limits, in whole fish, and times `scale`. The
 * upper is a mid-p limit, since rounding it up would cover far too often. */
estimate estimate_uncaught(uncaught_fish u, double level, double scale);

#endif
