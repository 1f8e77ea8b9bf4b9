/* Minimum chi-square and maximum likelihood, which differ only in objective. */
#include "depletion/methods.h"

#include <math.h>

void expect_at_chances(const removal_series *s, double uncaught,
                       depletion_passes out) {
  for (int i = 0; i < s->passes; i++) {
    const double chance = out.chance[i];
    const double expected = (uncaught + s->pass[i].to_come) * chance;
    const double residual = s->pass[i].caught - expected;
    out.expected[i] = expected;
    out.residual[i] =
        residual == 0 ? 0 : residual / sqrt(expected * (1 - chance));
  }
}

void expect_removals(const removal_series *s, double uncaught, double p,
                     depletion_passes out) {
  const removal_series *plain = unlinked(s, p);
  for (int i = 0; i < s->passes; i++) {
    out.chance[i] = p * plain->pass[i].effort;
  }
  expect_at_chances(s, uncaught, out);
}

/* The Fisher information of binomial removals is that of Leslie's regression
 * with each pass weighted by the inverse variance of its catch per effort. */
static void set_fisher_variances(const removal_series *s, depletion_fit *fit) {
  const double p = fit->p.value;
  const double uncaught = fit->N.value - s->total;
  const removal_series *plain = unlinked(s, p);
  line decline = {0};
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = plain->pass[i];
    const double present = uncaught + pass.to_come;
    const double bend = present * (1 - elasticity(s, i));
    line_add(&decline, s->total - pass.to_come + bend, 0,
             pass.effort / (present * p * (1 - p * pass.effort)));
  }
  set_variances(fit, &decline, 1 / p, (decline.mean_x - fit->N.value) / p);
}

/* The profile levels off as N grows, so a gross misfit can lift its threshold
 * above all of it, however clear the decline. A moderated dispersion therefore
 * stretches the binomial limit by no more than it would a standard error of
 * log N. */
static double most_moderated(const removal_surface *r, double level,
                             double threshold) {
  const objective_2d v = as_objective_2d(r);
  const double binomial =
      deviance_threshold((dispersion){1, INFINITY}, level, false);
  const double x = r->found.global.x;
  const double ratio = x / x_extent(&v, &r->found, binomial).low;
  return r->series->total / x * pow(ratio, sqrt(threshold / binomial));
}

void set_binomial_limits(const removal_surface *r,
                         const depletion_options *options, depletion_fit *fit) {
  const double threshold = deviance_threshold(
      for_limits(r->c_hat, r->series->counts), options->level, options->joint);
  const objective_2d v = as_objective_2d(r);
  const interval x = x_extent(&v, &r->found, threshold);
  interval N = abundance_range(r->series, x);
  if (is_moderated(r->c_hat, r->test) && !options->joint) {
    N.high = fmin(N.high, most_moderated(r, options->level, threshold));
  }
  fit->N.limits = holding(N, fit->N.value);
  if (!options->only_N) {
    const interval y = y_extent(&v, &r->found, threshold, x);
    fit->p.limits =
        holding((interval){p_at(r->series, y.low), p_at(r->series, y.high)},
                fit->p.value);
  }
}

/* The chi-square has a minimum at a vast N even if the catches are level, since
 * its variances shrink as N grows. That is no estimate. */
static local_minimum estimate_of(const removal_surface *r,
                                 depletion_method method) {
  if (method == DEPLETION_CHISQ && !catches_decline(r->series)) {
    return (local_minimum){
        0, best_y_for(r->series, r->objective, uncaught_at(r->series, 0)),
        r->found.global.height};
  }
  return r->found.global;
}

removal_surface fit_on_surface(const removal_series *s,
                               const depletion_options *options,
                               depletion_fit *fit, depletion_passes out) {
  const removal_surface r = minimise_removals(s, options);
  const local_minimum best = estimate_of(&r, options->method);
  fit->N.value = s->total / best.x;
  fit->p.value = best.x > 0 ? p_at(s, best.y) : 0;
  fit->declines = best.x > 0;
  fit->test = r.test;
  fit->c_hat = r.c_hat;
  if (options->method != DEPLETION_CHISQ && s->counts) {
    fit->log_likelihood = removal_log_likelihood(s, best.height);
  }
  expect_removals(s, uncaught_at(s, best.x), usable_p(s, best.y), out);
  if (best.x > 0 && best.x < 1) {
    set_fisher_variances(s, fit);
  }
  set_binomial_limits(&r, options, fit);
  return r;
}

void fit_binomial(const removal_series *s, const depletion_options *options,
                  depletion_fit *fit, depletion_passes out) {
  fit_on_surface(s, options, fit, out);
}
