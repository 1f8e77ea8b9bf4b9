#include "mortality/decay.h"

#include <math.h>

/* The optimiser leaves a perfect fit with about this chi-square per fish. */
#define NO_SCATTER 1e-14

decay_fit unknown_decay(decay_status status) {
  const estimate unknown = {NAN, NAN, {0, INFINITY}};
  return (decay_fit){.status = status,
                     .term = {unknown, unknown, unknown, survival_of(unknown)},
                     .covariance = NAN,
                     .test = {NAN, NAN, NAN},
                     .c_hat = {NAN, NAN},
                     .widest = NAN,
                     .log_likelihood = NAN,
                     .theta = {NAN, NAN}};
}

estimate survival_of(estimate loss) {
  const double survival = exp(-loss.value);
  return (estimate){survival,
                    survival * survival * loss.variance,
                    {exp(-loss.limits.high), exp(-loss.limits.low)}};
}

decay_status decay_verdict(const decay_fit *fit, bool declines, bool boundary) {
  if (!declines) {
    return DECAY_NO_DECLINE;
  }
  if (isnan(fit->c_hat.value)) {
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
  if (fit->c_hat.value == 0) {
    return DECAY_NO_SCATTER;
  }
  return isinf(fit->term[DECAY_LOSS].limits.high) ? DECAY_UNBOUNDED : DECAY_OK;
}

dispersion decay_dispersion(dispersion_request request, fit_test test,
                            bool counts, double total) {
  return without_rounding(choose_dispersion(request, test, counts),
                          NO_SCATTER * total);
}
