#include "depletion.h"

#include "depletion_methods.h"

#include <math.h>

static bool is_binomial(depletion_method method) {
  return method == DEPLETION_CHISQ || method == DEPLETION_ML;
}

/* Before any fit, all that is known is that the fish caught were there. The p
 * of a regression is a slope, which unlike a probability has no ceiling. */
static depletion_fit knowing_nothing(const removal_series *s,
                                     depletion_method method,
                                     depletion_passes out) {
  for (int i = 0; i < s->passes; i++) {
    out.expected[i] = out.residual[i] = NAN;
  }
  return (depletion_fit){
      .N = {NAN, NAN, {s->total, INFINITY}},
      .p = {NAN, NAN, {0, is_binomial(method) ? 1 : INFINITY}},
      .covariance = NAN,
      .test = {NAN, NAN, NAN},
      .spread = {NAN, NAN},
      .log_likelihood = NAN};
}

static bool has_zero_catch(const removal_series *s) {
  for (int i = 0; i < s->passes; i++) {
    if (s->pass[i].caught == 0) {
      return true;
    }
  }
  return false;
}

/* What stands in the way of a fit, or DEPLETION_OK. */
static depletion_status obstacle(const removal_series *s,
                                 depletion_method method) {
  if (s->passes < 2) {
    return DEPLETION_TOO_FEW;
  }
  if (s->total == 0) {
    return DEPLETION_NO_CATCH;
  }
  if (method == DEPLETION_DELURY && has_zero_catch(s)) {
    return DEPLETION_ZERO_CATCH;
  }
  return DEPLETION_OK;
}

static depletion_status verdict(const removal_series *s,
                                const depletion_fit *fit) {
  if (isinf(fit->N.estimate)) {
    return DEPLETION_NO_DECLINE;
  }
  if (isnan(fit->spread.value)) {
    return DEPLETION_TOO_FEW;
  }
  if (fit_is_poor(fit->test)) {
    return DEPLETION_POOR_FIT;
  }
  if (fit->N.estimate == s->total) {
    return DEPLETION_BOUNDARY;
  }
  if (fit->spread.value == 0) {
    return DEPLETION_NO_SCATTER;
  }
  return isinf(fit->N.limits.high) ? DEPLETION_UNBOUNDED : DEPLETION_OK;
}

static void restore_effort_unit(depletion_fit *fit, double unit) {
  fit->p.estimate /= unit;
  fit->p.limits.low /= unit;
  fit->p.limits.high /= unit;
  fit->p.variance /= unit * unit;
  fit->covariance /= unit;
}

depletion_fit fit_depletion(const removal_series *series,
                            const depletion_options *options,
                            depletion_passes out) {
  depletion_fit fit = knowing_nothing(series, options->method, out);
  fit.status = obstacle(series, options->method);
  if (fit.status == DEPLETION_NO_CATCH) {
    fit.N.estimate = 0;
  } else if (fit.status == DEPLETION_OK) {
    if (is_binomial(options->method)) {
      fit_binomial(series, options, &fit, out);
    } else {
      fit_regression(series, options, &fit, out);
    }
    fit.status = verdict(series, &fit);
  }
  restore_effort_unit(&fit, series->passes > 0 ? series->effort_unit : NAN);
  return fit;
}
