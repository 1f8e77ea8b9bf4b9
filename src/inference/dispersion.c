#include "inference/dispersion.h"

#include <Rmath.h>
#include <math.h>

fit_test test_fit(double statistic, double dof, bool counts) {
  const bool testable = counts && dof > 0;
  return (fit_test){statistic, dof,
                    testable ? pchisq(statistic, dof, false, false) : NAN};
}

void add_pooled_cells(const double *observed, const double *expected, int count,
                      fit_test *sum) {
  double before = 0;
  for (int k = 0; k < count; k++) {
    before += expected[k];
  }
  double residual = 0;
  double mean = 0;
  for (int k = count - 1; k >= 0; k--) {
    residual += observed[k] - expected[k];
    mean += expected[k];
    before -= expected[k];
    if (mean > 0 && ((mean >= 2 && before >= 2) || k == 0)) {
      sum->statistic += residual * residual / mean;
      sum->dof++;
      residual = mean = 0;
    }
  }
}

bool fit_is_poor(fit_test test) {
  return test.p_value < FIT_TEST_TAIL;
}

dispersion estimate_dispersion(double sum_of_squares, double dof) {
  return (dispersion){dof > 0 ? sum_of_squares / dof : NAN, dof};
}

static const dispersion model_variance = {1, INFINITY};

bool always_estimates(dispersion_rule rule) {
  return rule == DISPERSION_ESTIMATE || rule == DISPERSION_AT_LEAST_1;
}

dispersion choose_dispersion(dispersion_request request, fit_test test,
                             bool counts) {
  if (request.rule == DISPERSION_KNOWN) {
    return (dispersion){request.known, INFINITY};
  }
  if (!counts) {
    return estimate_dispersion(test.statistic, test.dof);
  }
  if (!always_estimates(request.rule) && !fit_is_poor(test)) {
    return model_variance;
  }
  const double added =
      request.rule == DISPERSION_AUTO ? fmax(0, MODERATED_DOF - test.dof) : 0;
  const dispersion c_hat =
      estimate_dispersion(test.statistic + added, test.dof + added);
  return request.rule == DISPERSION_AT_LEAST_1 ? at_least_1(c_hat) : c_hat;
}

dispersion at_least_1(dispersion c_hat) {
  return c_hat.value > 1 ? c_hat : model_variance;
}

dispersion no_narrower_than_model(dispersion c_hat, double level) {
  if (isfinite(c_hat.dof) && !isnan(c_hat.value)) {
    const dispersion unit = {1, c_hat.dof};
    c_hat.value =
        fmax(c_hat.value, deviance_threshold(model_variance, level, false) /
                              deviance_threshold(unit, level, false));
  }
  return c_hat;
}

dispersion without_rounding(dispersion c_hat, double rounding) {
  if (isfinite(c_hat.dof) && c_hat.value < rounding) {
    c_hat.value = 0;
  }
  return c_hat;
}

bool is_moderated(dispersion c_hat, fit_test test) {
  return isfinite(c_hat.dof) && c_hat.dof > test.dof;
}

dispersion for_limits(dispersion c_hat, bool counts) {
  if (c_hat.value != 0) {
    return c_hat;
  }
  return counts ? model_variance : (dispersion){NAN, c_hat.dof};
}

/* The quantile of d F(d, dof) for d = 1 or 2. These closed forms stand in for
 * qf(), which would take longer than the rest of a small fit. */
static double scaled_f_quantile(double level, double dof, bool joint) {
  if (!joint) {
    const double t = qt((1 - level) / 2, dof, false, false);
    return t * t;
  }
  const double chisq = -2 * log1p(-level);
  return isinf(dof) ? chisq : dof * expm1(chisq / dof);
}

double deviance_threshold(dispersion c_hat, double level, bool joint) {
  if (isnan(c_hat.value)) {
    return INFINITY;
  }
  return c_hat.value * scaled_f_quantile(level, c_hat.dof, joint);
}
