#include "closed/closed.h"

#include <Rmath.h>
#include <math.h>

/* For the fit test, samples are joined until they expect this many marks. */
#define LEAST_EXPECTED 2

/* A sum of squares below this fraction of the line's own is rounding error. */
#define NO_SCATTER 1e-20

typedef struct {
  double recaptured;
  double mean;
  double variance;
} recapture_sum;

static void add_sample(recapture_sum *sum, marked_sample s, double N) {
  const double share = s.marked / N;
  sum->recaptured += s.recaptured;
  sum->mean += s.caught * share;
  sum->variance +=
      N > 1 ? s.caught * share * (1 - share) * (N - s.caught) / (N - 1) : 0;
}

static recapture_sum all_recaptures(const marked_series *s, double N) {
  recapture_sum sum = {0, 0, 0};
  for (int i = 0; i < s->count; i++) {
    add_sample(&sum, s->samples[i], N);
  }
  return sum;
}

/* Schnabel's limits -------------------------------------------------------- */

typedef struct {
  const marked_series *series;
  double target;
} tail_search;

/* The chance of at least `count` in a binomial whose size need not be whole. */
static double at_least(double count, double size, double chance) {
  if (count <= 0 || count >= size + 1) {
    return count <= 0;
  }
  return pbeta(chance, count, size - count + 1, true, false);
}

/* The mid-p of the total recaptures where N = seen / x, less the target. That
 * total is a sum of hypergeometrics, and is close to the binomial with its mean
 * and variance. */
static double tail_excess(double x, const void *context) {
  const tail_search *search = context;
  const double N = search->series->seen / x;
  const recapture_sum sum = all_recaptures(search->series, N);
  const double chance = fmax(1e-9, 1 - sum.variance / sum.mean);
  const double size = sum.mean / chance;
  return (at_least(sum.recaptured, size, chance) +
          at_least(sum.recaptured + 1, size, chance)) /
             2 -
         search->target;
}

static double schnabel_limit(const marked_series *s, double target) {
  const tail_search search = {s, target};
  return s->seen / solve_within(tail_excess, &search, (interval){1e-40, 1});
}

static estimate schnabel(const marked_series *s, bool chapman, double level) {
  const recapture_sum least = all_recaptures(s, s->seen);
  const double pairs = least.mean * s->seen;
  const double N = fmax(s->seen, pairs / (least.recaptured + chapman));
  const double tail = (1 - level) / 2;
  if (least.recaptured == 0) {
    return (estimate){N, NAN, {schnabel_limit(s, 1 - tail), INFINITY}};
  }
  const double slope = N * N / pairs;
  return (estimate){N,
                    slope * slope * all_recaptures(s, N).variance,
                    {schnabel_limit(s, 1 - tail), schnabel_limit(s, tail)}};
}

/* The likelihood's upper limit -----------------------------------------------
 */

/* Minus twice the log of the hypergeometric likelihood, where N = seen / x. */
static double deviance_at(double x, const void *context) {
  const marked_series *s = context;
  const double N = s->seen / x;
  double sum = 0;
  for (int i = 0; i < s->count; i++) {
    const marked_sample at = s->samples[i];
    sum += lchoose(N - at.marked, at.caught - at.recaptured) -
           lchoose(N, at.caught);
  }
  return -2 * sum;
}

static double deviance_shortfall(double x, const void *context) {
  const tail_search *search = context;
  return search->target - deviance_at(x, search->series);
}

static double likelihood_limit(const marked_series *s, double level) {
  const sample best = find_minimum(deviance_at, s, (interval){1e-9, 1});
  const tail_search search = {s, best.f + qchisq(level, 1, true, false)};
  const double x =
      solve_within(deviance_shortfall, &search, (interval){1e-9, best.x});
  return x > 1e-9 ? s->seen / x : INFINITY;
}

/* Schumacher and Eschmeyer ------------------------------------------------- */

/* The marked share of each catch against the marks at large is a line through
 * the origin, of slope 1 / N, with the catches as weights. */
static estimate schumacher(const marked_series *s, double level) {
  double sum_xx = 0;
  double sum_xy = 0;
  for (int i = 0; i < s->count; i++) {
    const marked_sample x = s->samples[i];
    sum_xx += x.caught * x.marked * x.marked;
    sum_xy += x.recaptured * x.marked;
  }
  const double slope = sum_xy / sum_xx;
  double squares = 0;
  for (int i = 0; i < s->count; i++) {
    const marked_sample x = s->samples[i];
    const double residual = x.recaptured - slope * x.marked * x.caught;
    squares += residual * residual / x.caught;
  }
  const bool exact = squares < NO_SCATTER * slope * sum_xy;
  const dispersion scatter =
      estimate_dispersion(exact ? 0 : squares, s->count - 1);
  const double half_width =
      sqrt(deviance_threshold(scatter, level, false) / sum_xx);
  const interval limits = {fmax(s->seen, 1 / (slope + half_width)),
                           1 / fmax(0, slope - half_width)};
  return (estimate){
      fmax(s->seen, 1 / slope), scatter.value / sum_xx / pow(slope, 4),
      scatter.value == 0 ? schnabel(s, false, level).limits : limits};
}

/* The fit ------------------------------------------------------------------ */

static double pearson(recapture_sum sum) {
  const double residual = sum.recaptured - sum.mean;
  return sum.variance > 0 ? residual * residual / sum.variance : 0;
}

static fit_test test_marks(const marked_series *s) {
  const double N = schnabel(s, false, 0.5).value;
  double statistic = 0;
  int cells = 0;
  recapture_sum last = {0, 0, 0};
  recapture_sum open = {0, 0, 0};
  for (int i = 0; i < s->count; i++) {
    add_sample(&open, s->samples[i], N);
    add_sample(&last, s->samples[i], N);
    if (open.mean >= LEAST_EXPECTED) {
      const recapture_sum closed = {last.recaptured - open.recaptured,
                                    last.mean - open.mean,
                                    last.variance - open.variance};
      statistic += cells > 0 ? pearson(closed) : 0;
      cells++;
      last = open;
      open = (recapture_sum){0, 0, 0};
    }
  }
  return test_fit(statistic + pearson(last), fmax(0, cells - 1), true);
}

schnabel_fit fit_schnabel(const marked_series *s, schnabel_method method,
                          double level) {
  schnabel_fit fit = {
      {NAN, NAN, {s->seen, INFINITY}}, {NAN, NAN, NAN}, INFINITY};
  if (s->count == 0) {
    return fit;
  }
  /* With no recaptures the regression has no scatter, and so no limit. */
  if (method == SCHNABEL_SCHUMACHER &&
      all_recaptures(s, s->seen).recaptured > 0) {
    fit.N = schumacher(s, level);
    fit.dof = s->count - 1;
  } else {
    fit.N = schnabel(s, method == SCHNABEL_CHAPMAN, level);
  }
  /* With more recaptures than even the fish seen would give, the limits close
   * in on those fish, though others can still have been missed. */
  if (fit.N.value <= s->seen) {
    fit.N.limits.high = fmax(fit.N.limits.high, likelihood_limit(s, level));
  }
  fit.N.limits = holding(fit.N.limits, fit.N.value);
  fit.test = test_marks(s);
  return fit;
}
