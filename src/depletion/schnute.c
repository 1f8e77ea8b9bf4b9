/* Schnute's (1983) model. Whatever N is, the first pass's own chance p1 fits it
 * exactly, so N and p come from the later passes. This adds p1. */
#include "depletion/methods.h"

#include <math.h>

typedef struct {
  const removal_surface *later;
  double top;   /* the deviance at the edge of the confidence set */
  double bound; /* 0 for the lower limit, 1 for the upper */
} first_pass_search;

typedef struct {
  double caught;
  double present;
  double threshold;
} one_pass;

static double excess_deviance(double chance, const void *context) {
  const one_pass *pass = context;
  return pass_deviance(pass->caught, pass->present, chance) - pass->threshold;
}

/* How far p1 can go at one N, on what the later passes leave of the threshold.
 * Negated for the upper limit, so that either is a minimum. */
static double furthest_chance(double x, const void *context) {
  const first_pass_search *search = context;
  const removal_series *s = search->later->series;
  const objective_2d v = as_objective_2d(search->later);
  const one_pass pass = {s->set_aside,
                         uncaught_at(s, x) + s->total + s->set_aside,
                         fmax(0, search->top - profile_2d(&v, x))};
  const sample best = {pass.caught / pass.present, -pass.threshold};
  const sample bound = sample_at(excess_deviance, &pass, search->bound);
  const double limit =
      bound.f <= 0 ? bound.x
                   : find_root(excess_deviance, &pass, best, bound, 1e-10).x;
  return search->bound > 0 ? -limit : limit;
}

static interval first_pass_limits(const removal_surface *r, double threshold) {
  const objective_2d v = as_objective_2d(r);
  const interval x = x_extent(&v, &r->found, threshold);
  const first_pass_search low = {r, r->found.global.height + threshold, 0};
  const first_pass_search high = {r, low.top, 1};
  return (interval){x.low > 0 ? find_minimum(furthest_chance, &low, x).f : 0,
                    -find_minimum(furthest_chance, &high, x).f};
}

void fit_schnute(const removal_series *s, const depletion_options *options,
                 depletion_fit *fit, depletion_passes out) {
  const removal_surface r = fit_on_surface(s, options, fit, out);
  const double N = fit->N.value + s->set_aside;
  const double p1 = s->set_aside / N;
  const double threshold = deviance_threshold(for_limits(r.c_hat, s->counts),
                                              options->level, options->joint);
  fit->third.value = p1;
  fit->third.variance =
      r.c_hat.value * p1 * (1 - p1) / N + p1 * p1 * fit->N.variance / (N * N);
  fit->with_third[0] = -p1 / N * fit->N.variance;
  fit->with_third[1] = -p1 / N * fit->covariance;
  if (isfinite(threshold) && !options->only_N) {
    fit->third.limits = holding(first_pass_limits(&r, threshold), p1);
  }
}
