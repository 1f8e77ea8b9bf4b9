/* The estimates of the declining method: medians and quantiles of its
 * posterior. */
#include "depletion/declining_posterior.h"
#include "depletion/methods.h"
#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>

/* A logit of p that stands for an infinite population. */
#define VANISHING_LOGIT (-40)

/* The prior of the ratio comes from surveys of up to this many passes. */
enum { MOST_STREAM_PASSES = 7 };

static int node_count(const declining_posterior *d) {
  return d->curves * P_NODES;
}

/* The margins of p and the ratio ------------------------------------------- */

static estimate estimate_margin(const declining_posterior *d, bool of_ratio,
                                double level) {
  if (of_ratio && d->model.prior.sd == 0) {
    const double ratio = exp(d->model.prior.mean);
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
                              fit->third.variance};
  double scale[3];
  for (int a = 0; a < 3; a++) {
    const double own = fmax(1e-30, product[a][a] - mean[a] * mean[a]);
    scale[a] = sqrt(variance[a] / own);
  }
  fit->covariance = (product[0][1] - mean[0] * mean[1]) * scale[0] * scale[1];
  for (int a = 0; a < 2; a++) {
    fit->with_third[a] =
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
    if (node_at(d, VANISHING_LOGIT, curve, NULL).log_likelihood > least) {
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
static double constant_limit(const declining_posterior *falling, double level) {
  declining_model m = falling->model;
  m.prior = (ratio_prior){0, 0};
  m.scatter = m.fitted ? m.scatter : 0;
  const declining_posterior d = find_posterior(falling->series, m);
  return ceil(m.dispersion *
              uncaught_quantile(uncaught_of(&d), (1 - level) / 2));
}

static estimate estimate_abundance(const declining_posterior *d,
                                   const depletion_options *options) {
  const removal_series *s = d->series;
  estimate e =
      estimate_uncaught(uncaught_of(d), options->level, d->model.dispersion);
  if (d->model.prior.sd > 0 && options->ratio.low <= 1 &&
      options->ratio.high >= 1) {
    e.limits.low = fmin(e.limits.low, constant_limit(d, options->level));
  }
  e.limits = holding(e.limits, e.value);
  return (estimate){s->total + e.value, e.value > 0 ? e.variance : NAN,
                    with_width((interval){s->total + e.limits.low,
                                          s->total + e.limits.high})};
}

/* Weights taken from the catches themselves favour the low ones, and the bias
 * adds up over a long or noisy series. These take their place. */
static const double *fitted_catches(const declining_posterior *d) {
  const posterior_node *best = likeliest(d);
  double *fitted = new_reals((size_t)d->series->passes);
  double left =
      d->series->total *
      (1 + exp(node_at(d, best->logit_p, best->curve, fitted).log_odds));
  for (int i = 0; i < d->series->passes; i++) {
    fitted[i] *= left;
    left -= fitted[i];
  }
  return fitted;
}

/* Sets the fit test and the dispersion too. */
static declining_posterior scaled_posterior(const removal_series *s,
                                            const depletion_options *options,
                                            depletion_fit *fit) {
  const ratio_prior prior = ratio_prior_of(options->ratio);
  declining_model m = {prior, options->format_2_model, 1, later_scatter(prior),
                       NULL};
  dispersion_request scaling = options->scaling;
  declining_posterior d = find_posterior(s, m);
  if (s->passes > MOST_STREAM_PASSES && !options->format_2_model) {
    m.fitted = fitted_catches(&d);
    d = find_posterior(s, m);
    /* So many passes can measure their own scatter. */
    scaling.rule =
        scaling.rule == DISPERSION_AUTO ? DISPERSION_ESTIMATE : scaling.rule;
  }
  fit->test = test_fit(likeliest(&d)->statistic, s->passes - 2, true);
  fit->c_hat = at_least_1(choose_dispersion(scaling, fit->test, true));
  if (fit->c_hat.value == 1) {
    return d;
  }
  m.dispersion = fmin(fit->c_hat.value, s->total);
  m.fitted = options->format_2_model ? NULL : fitted_catches(&d);
  return find_posterior(s, m);
}

/* From the chance p to the rate -log(1 - p), by the delta method. */
static void express_as_rate(depletion_fit *fit) {
  const estimate p = fit->p;
  const double slope = 1 / (1 - p.value);
  fit->p = (estimate){-log1p(-p.value),
                      p.variance * slope * slope,
                      {-log1p(-p.limits.low), -log1p(-p.limits.high)}};
  fit->covariance *= slope;
  fit->with_third[1] *= slope;
}

void fit_declining(const removal_series *s, const depletion_options *options,
                   depletion_fit *fit, depletion_passes out) {
  const void *scratch = vmaxget();
  const declining_posterior d = scaled_posterior(s, options, fit);
  fit->N = estimate_abundance(&d, options);
  fit->prior_bound = rests_on_prior(&d, options->level);
  if (!options->only_N) {
    fit->p = estimate_margin(&d, false, options->level);
    fit->third = estimate_margin(&d, true, options->level);
    set_covariances(&d, fit);
    set_passes(&d, fit, out);
    if (is_exponential(s)) {
      express_as_rate(fit);
    }
  }
  vmaxset(scratch);
}
