#include "mortality/recoveries.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <math.h>

/* For the fit test, intervals are joined until they expect this many fish.
 * Those made up for exact times are few, so each must be the better filled. */
#define LEAST_EXPECTED (1 - 1e-6)
#define LEAST_IN_BIN 3.5

static int watched_intervals(const recovery_series *s) {
  int count = 0;
  for (int i = 0; i < s->intervals; i++) {
    count += is_watched(s, i);
  }
  return count;
}

/* How many rates the shape of the recoveries has to pay for. */
static int shape_parameters(const recovery_series *s) {
  return isnan(s->released) && !has_one_rate(s) ? 2 : 1;
}

typedef struct {
  double seen;
  double expected;
} tally;

static double pearson(tally t) {
  return t.expected > 0
             ? (t.seen - t.expected) * (t.seen - t.expected) / t.expected
             : 0;
}

/* Weights have no natural unit, so their intervals are never joined. */
static fit_test test_recoveries(const recovery_series *s, const double *theta,
                                double *expected) {
  expect_recoveries(s, theta, expected);
  const double least = !s->counts           ? 0
                       : isnan(s->time_sum) ? LEAST_EXPECTED
                                            : LEAST_IN_BIN;
  double statistic = 0;
  int cells = 0;
  tally closed = {0, 0};
  tally open = {0, 0};
  tally lost = {s->released, s->released};
  for (int i = 0; i < s->intervals; i++) {
    if (!is_watched(s, i)) {
      continue;
    }
    open = (tally){open.seen + s->count[i], open.expected + expected[i]};
    lost = (tally){lost.seen - s->count[i], lost.expected - expected[i]};
    if (open.expected > least) {
      statistic += pearson(closed);
      closed = open;
      open = (tally){0, 0};
      cells++;
    }
  }
  statistic +=
      pearson(lost) + pearson((tally){closed.seen + open.seen,
                                      closed.expected + open.expected});
  return test_fit(statistic, fmax(0, cells - 1 - shape_parameters(s)),
                  s->counts);
}

static estimate scaled_sum(const decay_fit *fit, double F, double M,
                           double threshold) {
  estimate e = estimate_sum(&fit->best, (double[]){F, M}, threshold);
  e.variance *= fit->c_hat.value;
  return e;
}

static void set_terms(const recovery_series *s, double level, decay_fit *fit) {
  const double threshold =
      deviance_threshold(for_limits(fit->c_hat, s->counts), level, false);
  const bool known = !isnan(s->released);
  if (fit->best.model.most[0] > 0) {
    fit->term[TERM_Z] = scaled_sum(fit, 1, 1, threshold);
  } else {
    fit->term[TERM_Z] = scaled_sum(fit, 0, 1, threshold);
  }
  if (known) {
    fit->term[TERM_F] = scaled_sum(fit, 1, 0, threshold);
    fit->term[TERM_NATURAL] = scaled_sum(fit, 0, 1, threshold);
    fit->covariance = fit->c_hat.value *
                      (fit->best.covariance[0][0] + fit->best.covariance[0][1]);
  }
  fit->has_region = known && fit->c_hat.value > 0;
}

/* Holding M at zero strains the fit, but is no sign of overdispersion. That is
 * then judged from the shape of the recoveries alone. */
static fit_test scatter_of(const recovery_series *s, const decay_fit *fit,
                           double *scratch) {
  if (isnan(s->released) || fit->theta[1] > 0) {
    return fit->test;
  }
  recovery_series shape = *s;
  shape.released = NAN;
  const pair_fit best = fit_pair(recovery_model(&shape));
  return test_recoveries(&shape, best.theta, scratch);
}

/* For exact times the likelihood is the same, and much quicker, with all that
 * was watched as one interval. */
static const recovery_series *without_bins(const recovery_series *s) {
  recovery_series *whole =
      (recovery_series *)R_alloc(1, sizeof(recovery_series));
  const int first = is_watched(s, 0) ? 0 : 1;
  double *width = new_reals(2);
  double *count = new_reals(2);
  count[0] = NAN;
  count[first] = total_recovered(s);
  for (int i = 0; i < s->intervals; i++) {
    width[i < first ? 0 : first] += s->width[i];
  }
  *whole = *s;
  whole->intervals = first + 1;
  whole->width = width;
  whole->count = count;
  return whole;
}

static decay_fit fit_by_likelihood(const recovery_series *s,
                                   const mortality_options *options,
                                   double *expected) {
  decay_fit fit = unknown_decay(DECAY_OK);
  fit.best = fit_pair(recovery_model(isnan(s->time_sum) ? s : without_bins(s)));
  fit.theta[0] = fit.best.theta[0];
  fit.theta[1] = fit.best.theta[1];
  fit.test = test_recoveries(s, fit.theta, expected);
  fit.c_hat = decay_dispersion(options->scaling, scatter_of(s, &fit, expected),
                               s->counts, total_recovered(s));
  fit.parameters = isnan(s->released) ? shape_parameters(s) : 2;
  fit.widest = fit.c_hat.value;
  if (s->counts && options->method == MORTALITY_ML) {
    fit.log_likelihood = fit.best.scaled.log_likelihood - recovery_constant(s);
  }
  set_terms(s, options->level, &fit);
  return fit;
}

/* The limits of such a fit still say what the data rule out. */
static void withhold_estimates(decay_fit *fit) {
  for (int k = 0; k < DECAY_TERMS; k++) {
    fit->term[k].value = fit->term[k].variance = NAN;
  }
  fit->theta[0] = fit->theta[1] = fit->covariance = NAN;
  fit->has_region = false;
  fit->status = DECAY_TOO_FEW;
}

/* With every recovery at the very start, the density has no maximum. Weights
 * that all lie in the first of several intervals have none either, and no
 * scatter from which to find a lower limit. */
static bool all_at_once(const recovery_series *s) {
  if (!s->counts && isnan(s->time_sum)) {
    return watched_intervals(s) > 1 && s->count[0] == total_recovered(s);
  }
  const double start = is_watched(s, 0) ? 0 : s->width[0];
  return s->time_sum <= start * total_recovered(s) * (1 + 1e-12);
}

static decay_fit without_fit(const recovery_series *s) {
  if (total_recovered(s) > 0) {
    decay_fit fit = unknown_decay(DECAY_UNBOUNDED);
    fit.term[TERM_Z].value = INFINITY;
    fit.term[DECAY_SURVIVAL].value = 0;
    return fit;
  }
  const bool watched = watched_intervals(s) > 0;
  decay_fit fit = unknown_decay(watched ? DECAY_NO_CATCH : DECAY_TOO_FEW);
  fit.term[TERM_F].value = watched ? 0 : NAN;
  return fit;
}

decay_fit fit_mortality(const recovery_series *s,
                        const mortality_options *options, double *expected) {
  for (int i = 0; i < s->intervals; i++) {
    expected[i] = NAN;
  }
  if (total_recovered(s) == 0 || all_at_once(s)) {
    return without_fit(s);
  }
  decay_fit fit = fit_by_likelihood(s, options, expected);
  fit.term[DECAY_SURVIVAL] = survival_of(fit.term[TERM_Z]);
  if (isnan(s->time_sum) && watched_intervals(s) <= shape_parameters(s)) {
    expect_recoveries(s, fit.theta, expected);
    withhold_estimates(&fit);
    return fit;
  }
  if (options->method == MORTALITY_REGRESSION) {
    fit_recovery_line(s, options->level, &fit);
  } else if (options->method == MORTALITY_CHAPMAN_ROBSON) {
    fit_chapman_robson(s, &fit);
  }
  expect_recoveries(s, fit.theta, expected);
  const bool declines = recoveries_decline(s) && fit.term[TERM_Z].value > 0;
  const bool boundary = fit.term[TERM_NATURAL].value == 0;
  fit.status = s->counts && total_recovered(s) == 1
                   ? DECAY_TOO_FEW
                   : decay_verdict(&fit, declines, boundary);
  return fit;
}

/* x falls from 1 to 0 as F grows, and y is nearly the share of natural loss.
 * The total pins that share down, so the region lies level. */
static void fishing_and_share(double x, double y, double *theta,
                              const pair_fit *fit) {
  const double *unit = fit->model.unit;
  theta[0] = unit[0] * (1 - x) / x;
  theta[1] = unit[1] * (1 - x) / x * y / (1 - y);
}

region_outline mortality_region(const decay_fit *fit, pair_request request) {
  const double unit = fit->best.model.unit[0];
  const pair_chart chart = {fishing_and_share,
                            unit / (unit + fit->best.theta[0])};
  return trace_pair(&fit->best, chart, request);
}
