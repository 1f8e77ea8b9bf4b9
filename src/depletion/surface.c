#include "depletion/surface.h"

#include <math.h>

/* At this x or p the objectives equal their Poisson limits to the last digit,
 * so the edges at zero need no formulas of their own. */
#define VANISHING 1e-18

/* A chi-square below this fraction of the catch is rounding error. */
#define NO_SCATTER 1e-20

interval abundance_range(const removal_series *s, interval x) {
  return (interval){s->total / x.high, s->total / x.low};
}

double uncaught_at(const removal_series *s, double x) {
  return s->total / (x > 0 ? x : VANISHING) - s->total;
}

double usable_p(const removal_series *s, double y) {
  return y > 0 ? fmin(p_at(s, y), 1 / VANISHING) : VANISHING;
}

double removal_misfit(const removal_surface *r, double uncaught, double y) {
  const double p = usable_p(r->series, y);
  const removal_series *plain = unlinked(r->series, p);
  return r->objective->value(plain, uncaught, p);
}

static double height(double x, double y, const void *context) {
  const removal_surface *r = context;
  return removal_misfit(r, uncaught_at(r->series, x), y);
}

static double best_y(double x, const void *context) {
  const removal_surface *r = context;
  return best_y_for(r->series, r->objective, uncaught_at(r->series, x));
}

static double best_x(double y, const void *context) {
  const removal_surface *r = context;
  if (y >= 1) {
    return 1;
  }
  const double p = usable_p(r->series, y);
  const removal_series *plain = unlinked(r->series, p);
  return plain->total / (plain->total + r->objective->best_uncaught(plain, p));
}

static double implied_p(double x, const void *context) {
  const removal_surface *r = context;
  return r->objective->implied_p(r->series, uncaught_at(r->series, x));
}

/* On the profile p is at its best, so only the partial derivative in N counts.
 */
static double profile_slope(double x, const void *context) {
  const removal_surface *r = context;
  const double uncaught = uncaught_at(r->series, x);
  const double p = usable_p(r->series, best_y(x, r));
  const removal_series *plain = unlinked(r->series, p);
  return -r->objective->slope(plain, uncaught, p) / (x * x) * plain->total;
}

/* That equal efforts give a single minimum is not proved. A full scan finds no
 * exception in millions of ill-fitting series, and the tests look for one. */
objective_2d as_objective_2d(const removal_surface *r) {
  const bool equal = r->series->equal_effort && !r->series->link;
  return (objective_2d){.function = {height, r},
                        .best_y = best_y,
                        .best_x = best_x,
                        .profile_slope = profile_slope,
                        .unimodal = equal,
                        .implied_y = equal ? implied_p : NULL};
}

removal_surface minimise_removals(const removal_series *s,
                                  const depletion_options *options) {
  removal_surface r = {.series = s, .objective = &removal_chisq};
  const objective_2d v = as_objective_2d(&r);
  r.found = find_minima(&v);
  r.test = test_fit(r.found.global.height, s->passes - 2, s->counts);
  r.c_hat =
      without_rounding(choose_dispersion(options->scaling, r.test, s->counts),
                       NO_SCATTER * s->total);
  if (options->method != DEPLETION_CHISQ) {
    r.objective = &removal_deviance;
    r.found = find_minima(&v);
  }
  return r;
}
