#include "mortality/baranov.h"

#include <Rmath.h>
#include <math.h>

double total_recovered(const recovery_series *s) {
  double total = 0;
  for (int i = 0; i < s->intervals; i++) {
    total += is_watched(s, i) ? s->count[i] : 0;
  }
  return total;
}

bool has_one_rate(const recovery_series *s) {
  int first = -1;
  bool changed = false;
  for (int i = 0; i < s->intervals; i++) {
    first = first < 0 && is_watched(s, i) ? i : first;
    changed |= first >= 0 && s->effort[i] * s->season[first] !=
                                 s->effort[first] * s->season[i];
    if (changed && is_watched(s, i)) {
      return false;
    }
  }
  return true;
}

/* Walking through the intervals ---------------------------------------------
 */

/* The time that a fish alive at the start spends alive within a width. */
static double time_alive(double rate, double width) {
  return rate > 0 ? -expm1(-rate * width) / rate : width;
}

/* The mean time of the losses within a width: equation 2.5. */
static double mean_time(double rate, double width) {
  const double x = rate * width;
  if (isinf(width)) {
    return 1 / rate;
  }
  return x < 1e-3 ? width * (0.5 - x / 12 + x * x * x / 720)
                  : 1 / rate - width / expm1(x);
}

/* An interval's exposure is the fish-time in it, weighted by effort: times F,
 * the share of the release caught. */
typedef struct {
  double so_far[2]; /* effort and season, summed over the time before it */
  double log_exposure;
  double slope[2]; /* of that, in F and M */
} stretch;

static double rate_in(const recovery_series *s, int i, const double *theta) {
  return theta[0] * s->effort[i] + theta[1] * s->season[i];
}

/* Call for each interval in turn, from a `here` of zeros. */
static void enter(const recovery_series *s, int i, const double *theta,
                  stretch *here) {
  if (i > 0) {
    here->so_far[0] += s->effort[i - 1] * s->width[i - 1];
    here->so_far[1] += s->season[i - 1] * s->width[i - 1];
  }
  const double rate = rate_in(s, i, theta);
  const double within = mean_time(rate, s->width[i]);
  here->log_exposure = log(s->effort[i] * time_alive(rate, s->width[i])) -
                       theta[0] * here->so_far[0] - theta[1] * here->so_far[1];
  here->slope[0] = -(here->so_far[0] + s->effort[i] * within);
  here->slope[1] = -(here->so_far[1] + s->season[i] * within);
}

/* A value with its derivatives in F and M. */
typedef struct {
  double value;
  double slope[2];
} graded;

typedef struct {
  graded shape;   /* the counts times the logs of their exposures */
  graded watched; /* the log of all the exposure watched */
} exposures;

static exposures sum_exposures(const recovery_series *s, const double *theta) {
  exposures e = {{0, {0, 0}}, {-INFINITY, {0, 0}}};
  stretch here = {{0, 0}, 0, {0, 0}};
  for (int i = 0; i < s->intervals; i++) {
    enter(s, i, theta, &here);
    if (!is_watched(s, i)) {
      continue;
    }
    e.watched.value = logspace_add(e.watched.value, here.log_exposure);
    const double share = exp(here.log_exposure - e.watched.value);
    e.shape.value += s->count[i] > 0 ? s->count[i] * here.log_exposure : 0;
    for (int j = 0; j < 2; j++) {
      e.watched.slope[j] += share * (here.slope[j] - e.watched.slope[j]);
      e.shape.slope[j] += s->count[i] > 0 ? s->count[i] * here.slope[j] : 0;
    }
  }
  if (!isnan(s->time_sum)) {
    e.shape = (graded){-(theta[0] + theta[1]) * s->time_sum,
                       {-s->time_sum, -s->time_sum}};
  }
  return e;
}

/* The likelihood ----------------------------------------------------------- */

static double negative_log_likelihood(const double *theta, double *gradient,
                                      const void *context) {
  const recovery_series *s = context;
  const exposures e = sum_exposures(s, theta);
  const double n = total_recovered(s);
  double value = n * e.watched.value;
  double per_log_exposure = n;
  double per_fishing = 0;
  if (!isnan(s->released)) {
    const double lost = s->released - n;
    const double rough = s->tagged * theta[0] * exp(e.watched.value);
    /* Rounding error must not pass for a chance of escape. */
    const double chance = rough < 1 - 1e-12 ? rough : 1;
    value =
        -n * log(s->tagged * theta[0]) - (lost > 0 ? lost * log1p(-chance) : 0);
    per_log_exposure = lost > 0 ? lost * chance / (1 - chance) : 0;
    per_fishing = (per_log_exposure - n) / theta[0];
  }
  for (int j = 0; gradient && j < 2; j++) {
    gradient[j] = per_log_exposure * e.watched.slope[j] - e.shape.slope[j] +
                  (j == 0 ? per_fishing : 0);
  }
  return value - e.shape.value;
}

double recovery_constant(const recovery_series *s) {
  const double n = total_recovered(s);
  double constant = isnan(s->released) ? 0 : -lchoose(s->released, n);
  if (isnan(s->time_sum)) {
    constant -= lgammafn(n + 1);
    for (int i = 0; i < s->intervals; i++) {
      constant += is_watched(s, i) ? lgammafn(s->count[i] + 1) : 0;
    }
  }
  return constant;
}

/* One over the mean time of the recoveries, roughly, for a unit of each rate.
 */
static void guess_rates(const recovery_series *s, double *guess) {
  double sums[2] = {0, 0};
  double so_far[2] = {0, 0};
  for (int i = 0; i < s->intervals; i++) {
    const double pace[2] = {s->effort[i], s->season[i]};
    const double width = isfinite(s->width[i]) ? s->width[i]
                         : i > 0               ? s->width[i - 1]
                                               : 1;
    for (int j = 0; j < 2; j++) {
      sums[j] += is_watched(s, i)
                     ? s->count[i] * (so_far[j] + pace[j] * width / 2)
                     : 0;
      so_far[j] += pace[j] * width;
    }
  }
  for (int j = 0; j < 2; j++) {
    const double sum = s->time_sum > 0 ? s->time_sum : sums[j];
    guess[j] = total_recovered(s) / (sum > 0 ? sum : sums[0]);
  }
}

pair_model recovery_model(const recovery_series *s) {
  pair_model model = {negative_log_likelihood, s, {0, 0}, {INFINITY, INFINITY}};
  guess_rates(s, model.unit);
  if (!isnan(s->released)) {
    const double theta[2] = {0, model.unit[1]};
    const double exposure = exp(sum_exposures(s, theta).watched.value);
    const double share = total_recovered(s) / (s->released * s->tagged);
    model.unit[0] = fmin(model.unit[0], share / exposure);
  } else if (has_one_rate(s)) {
    model.most[0] = 0;
  }
  return model;
}

/* With no loss at all, would either rate make the recoveries likelier? */
bool recoveries_decline(const recovery_series *s) {
  const int last = s->intervals - 1;
  if (isinf(s->width[last]) && is_watched(s, last)) {
    return !(s->count[last] > 0 && s->count[last] == total_recovered(s)) ||
           !isnan(s->time_sum);
  }
  const double none[2] = {0, 0};
  const exposures e = sum_exposures(s, none);
  const double n = total_recovered(s) * (1 - 1e-12);
  return e.shape.slope[0] > n * e.watched.slope[0] ||
         e.shape.slope[1] > n * e.watched.slope[1];
}

/* Expectations ------------------------------------------------------------- */

/* The log of the recoveries for each unit of exposure. */
static double log_yield(const recovery_series *s, const double *theta) {
  if (isnan(s->released)) {
    return log(total_recovered(s)) - sum_exposures(s, theta).watched.value;
  }
  return log(s->released * s->tagged * theta[0]);
}

void expect_recoveries(const recovery_series *s, const double *theta,
                       double *expected) {
  const double yield = log_yield(s, theta);
  stretch here = {{0, 0}, 0, {0, 0}};
  for (int i = 0; i < s->intervals; i++) {
    enter(s, i, theta, &here);
    expected[i] = s->effort[i] > 0 ? exp(yield + here.log_exposure) : 0;
  }
}

double fishing_for_total(const recovery_series *s, double Z) {
  const double theta[2] = {0, Z};
  return total_recovered(s) /
         (s->released * s->tagged * exp(sum_exposures(s, theta).watched.value));
}

cohort_state cohort_at(const recovery_series *s, const double *theta,
                       double time) {
  double alive = 1;
  double exposure = 0;
  for (int i = 0; i < s->intervals && time > 0; i++) {
    const double width = i + 1 < s->intervals ? fmin(time, s->width[i]) : time;
    const double rate = rate_in(s, i, theta);
    exposure +=
        s->effort[i] > 0 ? alive * s->effort[i] * time_alive(rate, width) : 0;
    alive *= rate > 0 ? exp(-rate * width) : 1;
    time = i + 1 < s->intervals ? time - s->width[i] : 0;
  }
  return (cohort_state){alive, exposure * exp(log_yield(s, theta)),
                        exposure * theta[0]};
}
