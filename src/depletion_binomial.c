/* Minimum chi-square and maximum likelihood, which differ only in objective. */
#include "depletion_methods.h"
#include "depletion_valley.h"

#include <math.h>

static void set_passes(const removal_series *s, pit best,
                       depletion_passes out) {
  const double uncaught = uncaught_at(s, best.x);
  for (int i = 0; i < s->passes; i++) {
    const double chance = best.y * s->pass[i].effort;
    const double expected = (uncaught + s->pass[i].to_come) * chance;
    const double miss = s->pass[i].caught - expected;
    out.expected[i] = expected;
    out.residual[i] = miss == 0 ? 0 : miss / sqrt(expected * (1 - chance));
  }
}

/* The Fisher information of binomial removals is that of Leslie's regression
 * with each pass weighted by the inverse variance of its catch per effort. */
static void set_fisher_variances(const removal_series *s, depletion_fit *fit) {
  const double p = fit->p.estimate;
  const double uncaught = fit->N.estimate - s->total;
  line decline = {0};
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    const double present = uncaught + pass.to_come;
    line_add(&decline, s->total - pass.to_come, 0,
             pass.effort / (present * p * (1 - p * pass.effort)));
  }
  set_variances(fit, &decline, 1 / p, (decline.mean_x - fit->N.estimate) / p);
}

static void set_limits(const removal_valley *r, double rise,
                       depletion_fit *fit) {
  const valley v = as_valley(r);
  fit->N.limits = abundance_range(r->series, x_extent(&v, &r->found, rise));
  fit->p.limits = y_extent(&v, &r->found, rise);
}

void fit_binomial(const removal_series *s, const depletion_options *options,
                  depletion_fit *fit, depletion_passes out) {
  const removal_valley r = explore_valley(s, options);
  const pit best = r.found.deepest;
  fit->N.estimate = s->total / best.x;
  fit->p.estimate = best.x > 0 ? best.y : 0;
  fit->test = r.test;
  fit->spread = r.spread;
  if (options->method == DEPLETION_ML && s->counts) {
    fit->log_likelihood = removal_log_likelihood(s, best.height);
  }
  set_passes(s, best, out);
  if (best.x > 0 && best.x < 1) {
    set_fisher_variances(s, fit);
  }
  /* Level catches with no scatter would put both limits at infinity. */
  if (best.x > 0 || r.spread.value != 0) {
    set_limits(&r, allowed_rise(r.spread, options->level, options->joint), fit);
  }
}
