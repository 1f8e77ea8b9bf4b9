#include "depletion_valley.h"

#include <math.h>

/* At this x or p the objectives equal their Poisson limits to the last digit,
 * so the walls at zero need no formulas of their own. */
#define VANISHING 1e-18

/* A chi-square below this fraction of the catch is rounding error. */
#define NO_SCATTER 1e-20

interval abundance_range(const removal_series *s, interval x) {
  return (interval){s->total / x.high, s->total / x.low};
}

double uncaught_at(const removal_series *s, double x) {
  return s->total / (x > 0 ? x : VANISHING) - s->total;
}

static double height(double x, double p, const void *context) {
  const removal_valley *r = context;
  return r->objective->value(r->series, uncaught_at(r->series, x),
                             p > 0 ? p : VANISHING);
}

static double best_p(double x, const void *context) {
  const removal_valley *r = context;
  return r->objective->best_p(r->series, uncaught_at(r->series, x));
}

static double best_x(double p, const void *context) {
  const removal_valley *r = context;
  if (p >= 1) {
    return 1;
  }
  const double uncaught =
      r->objective->best_uncaught(r->series, p > 0 ? p : VANISHING);
  return r->series->total / (r->series->total + uncaught);
}

static double implied_p(double x, const void *context) {
  const removal_valley *r = context;
  return r->objective->implied_p(r->series, uncaught_at(r->series, x));
}

/* On the floor p is at its best, so only the partial derivative in N counts. */
static double floor_slope(double x, const void *context) {
  const removal_valley *r = context;
  const double uncaught = uncaught_at(r->series, x);
  const double p = r->objective->best_p(r->series, uncaught);
  return -r->objective->slope(r->series, uncaught, p) / (x * x) *
         r->series->total;
}

/* That equal efforts give a single pit is not proved. A full scan finds no
 * exception in millions of ill-fitting series, and the tests look for one. */
valley as_valley(const removal_valley *r) {
  const bool equal = r->series->equal_effort;
  return (valley){.ground = {height, r},
                  .best_y = best_p,
                  .best_x = best_x,
                  .floor_slope = floor_slope,
                  .single_pit = equal,
                  .implied_y = equal ? implied_p : NULL};
}

removal_valley explore_valley(const removal_series *s,
                              const depletion_options *options) {
  removal_valley r = {.series = s, .objective = &removal_chisq};
  const valley v = as_valley(&r);
  r.found = find_pits(&v);
  r.test = test_fit(r.found.deepest.height, s->passes - 2, s->counts);
  r.spread = choose_dispersion(options->spread, r.test, s->counts);
  if (isfinite(r.spread.dof) && r.spread.value < NO_SCATTER * s->total) {
    r.spread.value = 0;
  }
  if (options->method == DEPLETION_ML) {
    r.objective = &removal_deviance;
    r.found = find_pits(&v);
  }
  return r;
}
