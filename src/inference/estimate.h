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

/* Another method's estimate, with the limits stretched to hold it. */
static inline estimate with_value(estimate e, double value, double variance) {
  return (estimate){value, variance, holding(e.limits, value)};
}

#endif
