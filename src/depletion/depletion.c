#include "depletion/depletion.h"

#include "depletion/bootstrap.h"
#include "depletion/methods.h"

#include <math.h>

typedef struct {
  const char *name;
  removal_estimator *estimate;
  bool p_is_slope;     /* which unlike a probability has no ceiling */
  bool takes_logs;     /* of the catches, so that none may be zero */
  bool own_first_pass; /* whose chance of capture is the `third` parameter */
} method_entry;

static const method_entry methods[DEPLETION_METHODS] = {
    [DEPLETION_CHISQ] = {.name = "chisq", .estimate = fit_binomial},
    [DEPLETION_ML] = {.name = "ml", .estimate = fit_binomial},
    [DEPLETION_LESLIE] = {.name = "leslie",
                          .estimate = fit_regression,
                          .p_is_slope = true},
    [DEPLETION_DELURY] = {.name = "delury",
                          .estimate = fit_regression,
                          .p_is_slope = true,
                          .takes_logs = true},
    [DEPLETION_ZIPPIN] = {.name = "zippin", .estimate = fit_zippin},
    [DEPLETION_CARLE_STRUB] = {.name = "carle_strub", .estimate = fit_zippin},
    [DEPLETION_SCHNUTE] = {.name = "schnute",
                           .estimate = fit_schnute,
                           .own_first_pass = true},
    [DEPLETION_DECLINING] = {.name = "declining", .estimate = fit_declining}};

const char *depletion_method_name(depletion_method method) {
  return methods[method].name;
}

/* Before any fit, all that is known is that the fish caught were there. */
static depletion_fit knowing_nothing(const removal_series *s,
                                     depletion_method method,
                                     depletion_passes out) {
  for (int i = 0; i < s->passes; i++) {
    out.chance[i] = out.expected[i] = out.residual[i] = NAN;
  }
  return (depletion_fit){
      .N = {NAN, NAN, {s->total, INFINITY}},
      .p = {NAN, NAN, {0, methods[method].p_is_slope ? INFINITY : p_at(s, 1)}},
      .third = {NAN, NAN,
                methods[method].own_first_pass ? (interval){0, 1}
                                               : (interval){NAN, NAN}},
      .with_third = {NAN, NAN},
      .declines = true,
      .covariance = NAN,
      .test = {NAN, NAN, NAN},
      .c_hat = {NAN, NAN},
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
  if (methods[method].takes_logs && has_zero_catch(s)) {
    return DEPLETION_ZERO_CATCH;
  }
  return DEPLETION_OK;
}

static depletion_status verdict(const removal_series *s,
                                const depletion_fit *fit) {
  if (isinf(fit->N.value) || !fit->declines) {
    return DEPLETION_NO_DECLINE;
  }
  if (isnan(fit->c_hat.value)) {
    return DEPLETION_TOO_FEW;
  }
  if (fit_is_poor(fit->test)) {
    return DEPLETION_POOR_FIT;
  }
  if (fit->prior_bound) {
    return DEPLETION_PRIOR_BOUND;
  }
  if (fit->N.value == s->total) {
    return DEPLETION_BOUNDARY;
  }
  if (fit->c_hat.value == 0) {
    return DEPLETION_NO_SCATTER;
  }
  return isinf(fit->N.limits.high) ? DEPLETION_UNBOUNDED : DEPLETION_OK;
}

static void restore_effort_unit(depletion_fit *fit, double unit) {
  fit->p.value /= unit;
  fit->p.limits.low /= unit;
  fit->p.limits.high /= unit;
  fit->p.variance /= unit * unit;
  fit->covariance /= unit;
  fit->with_third[1] /= unit;
}

static depletion_fit fit_passes(const removal_series *s,
                                const depletion_options *options,
                                depletion_passes out) {
  depletion_fit fit = knowing_nothing(s, options->method, out);
  fit.status = obstacle(s, options->method);
  if (fit.status == DEPLETION_NO_CATCH) {
    fit.N.value = 0;
  } else if (fit.status == DEPLETION_OK) {
    methods[options->method].estimate(s, options, &fit, out);
    fit.status = verdict(s, &fit);
    if (options->calibrated && s->counts && fit.c_hat.value == 1 &&
        isinf(fit.c_hat.dof)) {
      fit.N.limits = holding(with_width(calibrated_limits(s, options->level)),
                             fit.N.value);
    }
  }
  restore_effort_unit(&fit, s->passes > 0 ? s->effort_unit : NAN);
  return fit;
}

static depletion_fit fit_after_first(const removal_series *s,
                                     const depletion_options *options,
                                     depletion_passes out) {
  const double first = s->pass[0].caught;
  removal_series later = *s;
  later.passes--;
  later.pass++;
  later.total = later.passes > 0 ? later.pass[0].to_come : 0;
  later.set_aside = first;
  depletion_fit fit = fit_passes(
      &later, options,
      (depletion_passes){out.chance + 1, out.expected + 1, out.residual + 1});
  fit.N.value += first;
  fit.N.limits =
      (interval){fit.N.limits.low + first, fit.N.limits.high + first};
  out.chance[0] = fit.third.value;
  out.expected[0] = isnan(fit.third.value) ? NAN : first;
  out.residual[0] = first - out.expected[0];
  return fit;
}

depletion_fit fit_depletion(const removal_series *series,
                            const depletion_options *options,
                            depletion_passes out) {
  return methods[options->method].own_first_pass && series->passes > 0
             ? fit_after_first(series, options, out)
             : fit_passes(series, options, out);
}
