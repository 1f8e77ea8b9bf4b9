/* What every family reports for one quantity. */
#ifndef SAIHO_INFERENCE_ESTIMATE_H
#define SAIHO_INFERENCE_ESTIMATE_H

#include "numerics/univariate.h"

/* NaN marks what cannot be estimated. The limits contain the value. */
typedef struct {
  double value;
  double variance;
  interval limits;
} estimate;

/* The quantile that stands one standard deviation above a normal mean. A
 * posterior with a heavy tail takes its error from that, not from its variance.
 */
#define ONE_SD 0.8413

/* Another method's estimate, with the limits stretched to hold it. */
static inline estimate with_value(estimate e, double value, double variance) {
  return (estimate){value, variance, holding(e.limits, value)};
}

#endif
