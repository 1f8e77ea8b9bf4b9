#include "decay.h"

#include <math.h>

/* The optimiser leaves a perfect fit with about this chi-square per fish. */
#define NO_SCATTER 1e-14

decay_fit unknown_decay(decay_status status) {
  const pair_estimate unknown = {NAN, NAN, {0, INFINITY}};
  return (decay_fit){.status = status,
                     .term = {unknown, unknown, unknown, survival_of(unknown)},
                     .covariance = NAN,
                     .test = {NAN, NAN, NAN},
                     .spread = {NAN, NAN},
                     .widest = NAN,
                     .log_likelihood = NAN,
                     .theta = {NAN, NAN}};
}

pair_estimate survival_of(pair_estimate loss) {
  const double survival = exp(-loss.value);
  return (pair_estimate){survival,
                         survival * survival * loss.variance,
                         {exp(-loss.limits.high), exp(-loss.limits.low)}};
}

decay_status decay_verdict(const decay_fit *fit, bool declines, bool boundary) {
  if (!declines) {
    return DECAY_NO_DECLINE;
  }
  if (isnan(fit->spread.value)) {
    return DECAY_TOO_FEW;
  }
  if (isinf(fit->term[DECAY_LOSS].value)) {
    return DECAY_UNBOUNDED;
  }
  if (boundary) {
    return DECAY_BOUNDARY;
  }
  if (fit_is_poor(fit->test)) {
    return DECAY_POOR_FIT;
  }
  if (fit->spread.value == 0) {
    return DECAY_NO_SCATTER;
  }
  return isinf(fit->term[DECAY_LOSS].limits.high) ? DECAY_UNBOUNDED : DECAY_OK;
}

dispersion decay_dispersion(dispersion_request request, fit_test test,
                            bool counts, double total) {
  dispersion spread = choose_dispersion(request, test, counts);
  if (isfinite(spread.dof) && spread.value < NO_SCATTER * total) {
    spread.value = 0;
  }
  return spread;
}
