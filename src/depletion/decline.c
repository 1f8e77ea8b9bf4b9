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

double pass_weight(ratio_prior prior, int pass, double caught, double so_far) {
  const double scatter = LATER_SCATTER * hypot(prior.mean, prior.sd);
  const double information = caught > 0 ? caught * (1 - caught / so_far) : 0;
  return pass < 2 ? 1 : 1 / (1 + scatter * scatter * information);
}
