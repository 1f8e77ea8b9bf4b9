/* The multinomial likelihood, written as the binomial deviance of the passes
 * plus what Stirling's approximation leaves out of N! / (N - total)!. No term
 * grows with N, so nothing cancels when N is huge.
 *
 * The second part counts individual fish, and is left out for weights. The
 * deviance alone is proportional to the unit of weight. */
#include "depletion/objective.h"
#include "numerics/univariate.h"

#include <Rmath.h>
#include <math.h>

/* log(a / b), given a - b more accurately than subtraction would give it. */
static double log_ratio(double a, double b, double difference) {
  if (a <= 0) {
    return -INFINITY;
  }
  return fabs(difference) < b / 2 ? log1p(difference / b) : log(a / b);
}

static double half_deviance(double seen, double expected, double residual) {
  return seen > 0 ? seen * log_ratio(seen, expected, residual) - residual
                  : expected;
}

/* log(n!) - (n log n - n), for any real n >= 0. */
static double stirling_remainder(double n) {
  return -dgamma(n, n + 1, 1, true);
}

/* digamma(n + 1) - log(n + 1/2), by its series once subtraction would fail. */
static double digamma_remainder(double n) {
  const double shifted = n + 0.5;
  return n > 1e3 ? 1 / (24 * shifted * shifted) : digamma(n + 1) - log(shifted);
}

/* The derivative of stirling_remainder(), for n > 0. */
static double remainder_slope(double n) {
  return digamma_remainder(n) + log1p(0.5 / n);
}

double pass_deviance(double caught, double present, double chance) {
  const double residual = caught - present * chance;
  return 2 *
         (half_deviance(caught, present * chance, residual) +
          half_deviance(present - caught, present * (1 - chance), -residual));
}

/* A pass that was set aside fits exactly, but its fish still count in N. */
static double deviance_value(const removal_series *s, double uncaught,
                             double p) {
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    sum += pass_deviance(pass.caught, uncaught + pass.to_come, p * pass.effort);
  }
  if (s->counts) {
    sum += 2 * (stirling_remainder(uncaught) -
                stirling_remainder(uncaught + s->total + s->set_aside));
  }
  return sum;
}

double removal_log_likelihood(const removal_series *s, double deviance) {
  double sum = -deviance / 2 - stirling_remainder(s->set_aside);
  for (int i = 0; i < s->passes; i++) {
    sum -= stirling_remainder(s->pass[i].caught);
  }
  return sum;
}

static double deviance_slope(const removal_series *s, double uncaught,
                             double p) {
  const double half_fish = s->counts ? 0.5 : 0;
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const double caught = s->pass[i].caught;
    const double present = uncaught + s->pass[i].to_come + half_fish;
    const double chance = p * s->pass[i].effort;
    sum += log_ratio(present - caught, present * (1 - chance),
                     present * chance - caught);
  }
  if (s->counts) {
    sum += digamma_remainder(uncaught) - digamma_remainder(uncaught + s->total);
  }
  if (s->counts && s->set_aside > 0) {
    const double N = uncaught + s->total;
    sum += remainder_slope(N) - remainder_slope(N + s->set_aside);
  }
  return 2 * sum;
}

/* The score in p is zero where total = p * exposure. */
static double exposure(const removal_series *s, double uncaught, double p) {
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    const double escaped = uncaught + pass.to_come - pass.caught;
    if (escaped > 0) {
      sum += escaped * pass.effort / (1 - p * pass.effort);
    }
  }
  return sum;
}

static double p_imbalance(double p, const void *context) {
  const removal_cut *cut = context;
  return p * exposure(cut->series, cut->held, p) / cut->series->total - 1;
}

/* Putting 1 - p, or 1, for each 1 - p * effort brackets the answer. With equal
 * efforts the first of these is exact. */
static double deviance_best_p(const removal_series *s, double uncaught) {
  const double least_exposure = exposure(s, uncaught, 0);
  const double low = s->total / (s->total + least_exposure);
  if (s->equal_effort) {
    return low;
  }
  const removal_cut cut = {s, uncaught};
  return solve_within(p_imbalance, &cut,
                      (interval){low, fmin(1, s->total / least_exposure)});
}

static double slope_in_cut(double uncaught, const void *context) {
  const removal_cut *cut = context;
  return deviance_slope(cut->series, uncaught, cut->held);
}

/* For weights, the fish uncaught stand to the total as the chance of escaping
 * every pass stands to the rest. For counts the answer is a little lower. */
static double deviance_best_uncaught(const removal_series *s, double p) {
  double log_escape = 0;
  for (int i = 0; i < s->passes; i++) {
    log_escape += log1p(-p * s->pass[i].effort);
  }
  const double uncaught = s->total / expm1(-log_escape);
  if (!s->counts) {
    return uncaught;
  }
  const removal_cut cut = {s, p};
  const double least = uncaught - 1 - s->set_aside / s->total;
  return solve_within(slope_in_cut, &cut, (interval){fmax(0, least), uncaught});
}

/* Each pass adds -2 log(1 - p) to the slope that p = 0 would give. */
static double deviance_implied_p(const removal_series *s, double uncaught) {
  return -expm1(deviance_slope(s, uncaught, 0) / (2 * s->passes));
}

static double deviance_score(double caught, double present, double chance) {
  return 2 * (present * chance - caught) / (1 - chance);
}

const removal_objective removal_deviance = {
    deviance_value,         deviance_slope, deviance_best_p,
    deviance_best_uncaught, deviance_score, deviance_implied_p};
