#include "depletion/decline.h"

#include <Rmath.h>
#include <math.h>

/* In the published studies, the later falls scatter by this fraction of the
 * first. */
#define LATER_SCATTER 0.4

ratio_prior ratio_prior_of(interval range) {
  const double z = qnorm(0.975, 0, 1, true, false);
  return (ratio_prior){(log(range.low) + log(range.high)) / 2,
                       log(range.high / range.low) / (2 * z)};
}

void decline_exponents(double persistence, int passes, double *exponent) {
  for (int i = 0; i < passes; i++) {
    exponent[i] = i == 0 ? 0 : 1 + persistence * exponent[i - 1];
  }
}

double later_scatter(ratio_prior prior) {
  return LATER_SCATTER * hypot(prior.mean, prior.sd);
}

double share_weight(double scatter, double caught, double total) {
  const double information = caught > 0 ? caught * (1 - caught / total) : 0;
  return 1 / (1 + scatter * scatter * information);
}
