/* Zippin's (1956) estimate and Carle and Strub's, both in whole fish, on which
 * most removal time series are built. Both keep the likelihood's limits. */
#include "depletion/methods.h"

#include <math.h>

/* Of two values of N that are equally likely, the larger is the custom. */
#define TIE (1 - 1e-14)

typedef struct {
  double passes;
  double total;
  double escapes;
  beta_prior prior;
} removal_sums;

static double all_escapes(const removal_sums *s, double uncaught) {
  return s->escapes + s->passes * uncaught;
}

/* Whether the likelihood has stopped rising, with Stirling's half fish. */
static bool past_zippin(double uncaught, const void *context) {
  const removal_sums *s = context;
  return log1p(s->total / (uncaught + 0.5)) <=
         s->passes * log1p(s->total / all_escapes(s, uncaught)) * TIE;
}

/* Whether one more fish would lower the likelihood, averaged over the prior. */
static bool past_carle_strub(double uncaught, const void *context) {
  const removal_sums *s = context;
  const double escapes = all_escapes(s, uncaught) + s->prior.beta;
  double loss = 0;
  for (int i = 0; i < s->passes; i++) {
    loss += log1p((s->total + s->prior.alpha) / (escapes + i));
  }
  return log1p(s->total / (uncaught + 1)) <= loss * TIE;
}

/* Zippin's large-sample formulas, which take no account of dispersion. */
static void set_zippin_variances(double passes, depletion_fit *fit) {
  const double N = fit->N.value;
  const double p = fit->p.value;
  const double q = 1 - p;
  const double left = pow(q, passes);
  const double taken = -expm1(passes * log1p(-p));
  const double information =
      taken * taken - p * p * passes * passes * pow(q, passes - 1);
  const double scale = information > 0 ? 1 / information : NAN;
  fit->N.variance = N * taken * left * scale;
  fit->p.variance = p < 1 ? p * p * q * taken / N * scale : NAN;
  fit->covariance = -p * p * passes * left * scale;
}

void fit_zippin(const removal_series *s, const depletion_options *options,
                depletion_fit *fit, depletion_passes out) {
  fit_binomial(s, options, fit, out);
  const bool zippin = options->method == DEPLETION_ZIPPIN;
  const removal_sums sums = {s->passes, s->total, escapes_of_catch(s),
                             options->prior};
  const interval range = {0, ceil(s->total / LEAST_X)};
  const double uncaught =
      first_whole(zippin ? past_zippin : past_carle_strub, &sums, range);
  const double stand_in = isinf(uncaught) ? uncaught_at(s, 0) : uncaught;
  const double p = s->total / (s->total + all_escapes(&sums, stand_in));
  expect_removals(s, stand_in, p, out);
  fit->N.value = s->total + uncaught;
  fit->p.value = isinf(uncaught) ? 0 : p;
  fit->N.limits = holding(fit->N.limits, fit->N.value);
  fit->p.limits = holding(fit->p.limits, fit->p.value);
  set_zippin_variances(s->passes, fit);
  fit->log_likelihood = zippin ? fit->log_likelihood : NAN;
}
