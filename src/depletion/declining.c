/* The estimates of the declining method: medians and quantiles of its
 * posterior. */
#include "depletion/declining_posterior.h"
#include "depletion/methods.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>

/* A logit of p that stands for an endless population. */
#define ENDLESS_LOGIT (-40)

static int node_count(const declining_posterior *d) {
  return d->curves * P_NODES;
}

/* The margins of p and the ratio ------------------------------------------- */

static estimate estimate_margin(const declining_posterior *d, bool of_ratio,
                                double level) {
  if (of_ratio && d->prior.sd == 0) {
    const double ratio = exp(d->prior.mean);
    return (estimate){ratio, 0, {ratio, ratio}};
  }
  const double error = (margin_quantile(d, of_ratio, ONE_SD) -
                        margin_quantile(d, of_ratio, 1 - ONE_SD)) /
                       2;
  return (estimate){margin_quantile(d, of_ratio, 0.5),
                    error * error,
                    {margin_quantile(d, of_ratio, (1 - level) / 2),
                     margin_quantile(d, of_ratio, (1 + level) / 2)}};
}

/* The correlations are those of log N, logit p and log(ratio). */
static void set_covariances(const declining_posterior *d, depletion_fit *fit) {
  double mean[3] = {0};
  double product[3][3] = {{0}};
  for (int k = 0; k < node_count(d); k++) {
    const posterior_node *node = d->nodes + k;
    const double missed = 1 / (1 + exp(-node->log_odds));
    const double x[3] = {log1pexp(node->log_odds), node->logit_p,
                         node->log_ratio};
    const double slope[3] = {missed * node->odds_slope, 0, 1};
    for (int a = 0; a < 9; a++) {
      product[a / 3][a % 3] +=
          node->weight * (x[a / 3] * x[a % 3] +
                          slope[a / 3] * slope[a % 3] * node->ratio_variance);
      mean[a / 3] += node->weight * x[a / 3] / 3;
    }
    product[0][0] += node->weight * missed / d->series->total;
  }
  const double variance[3] = {fit->N.variance, fit->p.variance,
                              fit->ratio.variance};
  double scale[3];
  for (int a = 0; a < 3; a++) {
    const double own = fmax(1e-30, product[a][a] - mean[a] * mean[a]);
    scale[a] = sqrt(variance[a] / own);
  }
  fit->covariance = (product[0][1] - mean[0] * mean[1]) * scale[0] * scale[1];
  for (int a = 0; a < 2; a++) {
    fit->with_ratio[a] =
        (product[a][2] - mean[a] * mean[2]) * scale[a] * scale[2];
  }
}

/* The verdict -------------------------------------------------------------- */

static const posterior_node *likeliest(const declining_posterior *d) {
  const posterior_node *best = d->nodes;
  for (int k = 1; k < node_count(d); k++) {
    best =
        d->nodes[k].log_likelihood > best->log_likelihood ? d->nodes + k : best;
  }
  return best;
}

/* Whether the likelihood alone would leave N without an upper limit. */
static bool rests_on_prior(const declining_posterior *d, double level) {
  const double least =
      likeliest(d)->log_likelihood - qchisq(level, 1, true, false) / 2;
  for (int curve = 0; curve < d->curves; curve++) {
    if (node_at(d, ENDLESS_LOGIT, curve, NULL).log_likelihood > least) {
      return true;
    }
  }
  return false;
}

static void set_passes(const declining_posterior *d, const depletion_fit *fit,
                       depletion_passes out) {
  const removal_series *s = d->series;
  const double logit_p = log(fit->p.value / (1 - fit->p.value));
  posterior_node best = node_at(d, logit_p, 0, NULL);
  for (int curve = 1; curve < d->curves; curve++) {
    const posterior_node next = node_at(d, logit_p, curve, NULL);
    best = next.log_likelihood > best.log_likelihood ? next : best;
  }
  node_at(d, logit_p, best.curve, out.chance);
  expect_at_chances(s, fit->N.value - s->total, out);
}

/* If the range holds 1, the limits must hold N under constant catchability too,
 * which lies out in the prior's tail. */
static double constant_limit(const removal_series *s, double c_hat,
                             double level) {
  const declining_posterior d = find_posterior(s, (ratio_prior){0, 0}, c_hat);
  return ceil(c_hat *
              uncaught_quantile(uncaught_of(&d, c_hat), (1 - level) / 2));
}

static estimate estimate_abundance(const declining_posterior *d,
                                   const depletion_options *options,
                                   double c_hat) {
  const removal_series *s = d->series;
  estimate e = estimate_uncaught(uncaught_of(d, c_hat), options->level, c_hat);
  if (d->prior.sd > 0 && options->ratio.low <= 1 && options->ratio.high >= 1) {
    e.limits.low = fmin(e.limits.low, constant_limit(s, c_hat, options->level));
  }
  e.limits = holding(e.limits, e.value);
  return (estimate){s->total + e.value, e.value > 0 ? e.variance : NAN,
                    with_width((interval){s->total + e.limits.low,
                                          s->total + e.limits.high})};
}

void fit_declining(const removal_series *s, const depletion_options *options,
                   depletion_fit *fit, depletion_passes out) {
  const void *scratch = vmaxget();
  const ratio_prior prior = ratio_prior_of(options->ratio);
  declining_posterior d = find_posterior(s, prior, 1);
  fit->test = test_fit(likeliest(&d)->statistic, s->passes - 2, true);
  fit->c_hat = choose_dispersion(options->scaling, fit->test, true);
  if (!(fit->c_hat.value > 1)) {
    fit->c_hat = (dispersion){1, INFINITY};
  } else {
    d = find_posterior(s, prior, fmin(fit->c_hat.value, s->total));
  }
  fit->N = estimate_abundance(&d, options, fmin(fit->c_hat.value, s->total));
  fit->prior_bound = rests_on_prior(&d, options->level);
  if (!options->only_N) {
    fit->p = estimate_margin(&d, false, options->level);
    fit->ratio = estimate_margin(&d, true, options->level);
    set_covariances(&d, fit);
    set_passes(&d, fit, out);
  }
  vmaxset(scratch);
}
