/* Minimum chi-square and maximum likelihood, which differ only in objective. */
#include "depletion_methods.h"

#include <math.h>

void expect_removals(const removal_series *s, double uncaught, double p,
                     depletion_passes out) {
  const removal_series *plain = unlinked(s, p);
  for (int i = 0; i < s->passes; i++) {
    const double chance = p * plain->pass[i].effort;
    const double expected = (uncaught + s->pass[i].to_come) * chance;
    const double miss = s->pass[i].caught - expected;
    out.chance[i] = chance;
    out.expected[i] = expected;
    out.residual[i] = miss == 0 ? 0 : miss / sqrt(expected * (1 - chance));
  }
}

/* The Fisher information of binomial removals is that of Leslie's regression
 * with each pass weighted by the inverse variance of its catch per effort. */
static void set_fisher_variances(const removal_series *s, depletion_fit *fit) {
  const double p = fit->p.estimate;
  const double uncaught = fit->N.estimate - s->total;
  const removal_series *plain = unlinked(s, p);
  line decline = {0};
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = plain->pass[i];
    const double present = uncaught + pass.to_come;
    const double bend = present * (1 - elasticity(s, i));
    line_add(&decline, s->total - pass.to_come + bend, 0,
             pass.effort / (present * p * (1 - p * pass.effort)));
  }
  set_variances(fit, &decline, 1 / p, (decline.mean_x - fit->N.estimate) / p);
}

/* The profile levels off as N grows, so a gross misfit can lift its threshold
 * above all of it, however clear the decline. A moderated dispersion therefore
 * stretches the binomial limit by no more than it would a standard error of
 * log N. */
static double most_moderated(const removal_valley *r, double level,
                             double rise) {
  const valley v = as_valley(r);
  const double binomial = allowed_rise((dispersion){1, INFINITY}, level, false);
  const double x = r->found.deepest.x;
  const double ratio = x / x_extent(&v, &r->found, binomial).low;
  return r->series->total / x * pow(ratio, sqrt(rise / binomial));
}

void set_binomial_limits(const removal_valley *r,
                         const depletion_options *options, depletion_fit *fit) {
  const double rise = allowed_rise(for_limits(r->spread, r->series->counts),
                                   options->level, options->joint);
  const valley v = as_valley(r);
  interval N = abundance_range(r->series, x_extent(&v, &r->found, rise));
  if (is_moderated(r->spread, r->test) && !options->joint) {
    N.high = fmin(N.high, most_moderated(r, options->level, rise));
  }
  fit->N.limits = holding(N, fit->N.estimate);
  if (!options->only_N) {
    const interval y = y_extent(&v, &r->found, rise);
    fit->p.limits =
        holding((interval){p_at(r->series, y.low), p_at(r->series, y.high)},
                fit->p.estimate);
  }
}

/* The chi-square has a minimum at a vast N even if the catches are level, since
 * its variances shrink as N grows. That is no estimate. */
static pit estimate_of(const removal_valley *r, depletion_method method) {
  if (method == DEPLETION_CHISQ && !catches_decline(r->series)) {
    return (pit){0,
                 best_y_for(r->series, r->objective, uncaught_at(r->series, 0)),
                 r->found.deepest.height};
  }
  return r->found.deepest;
}

removal_valley fit_binomial(const removal_series *s,
                            const depletion_options *options,
                            depletion_fit *fit, depletion_passes out) {
  const removal_valley r = explore_valley(s, options);
  const pit best = estimate_of(&r, options->method);
  fit->N.estimate = s->total / best.x;
  fit->p.estimate = best.x > 0 ? p_at(s, best.y) : 0;
  fit->declines = best.x > 0;
  fit->test = r.test;
  fit->spread = r.spread;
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
