/* Leslie's regression of catch per effort on cumulative catch, and DeLury's of
 * its logarithm on cumulative effort (Akamine, section 3). Both lines fall with
 * slope -p.
 *
 * The interval for N holds every N whose line an F test would not reject. For
 * Leslie's N, a ratio of the coefficients, that is Fieller's interval (3.19).
 */
#include "depletion/methods.h"
#include "inference/profile_2d.h"

#include <math.h>

/* A residual variance below this fraction of the squared size of the response
 * is rounding error. */
#define NO_SCATTER 1e-24

typedef struct {
  const removal_series *series;
  bool logged;
  bool ricker;
  line decline;
  double p;
  double threshold; /* allowed in the residual sum of squares */
} regression;

typedef struct {
  double x;
  double y;
} point;

/* Call for each pass in turn; `so_far` carries the cumulative catch or effort.
 * Ricker's correction places a pass at its middle instead of its start. */
static point next_point(const regression *r, int i, double *so_far) {
  const removal_pass pass = r->series->pass[i];
  const double step = r->logged ? pass.effort : pass.caught;
  const double rate = pass.caught / pass.effort;
  const point at = {*so_far + (r->ricker ? step / 2 : 0),
                    r->logged ? log(rate) : rate};
  *so_far += step;
  return at;
}

static void fit_line(regression *r) {
  double so_far = 0;
  for (int i = 0; i < r->series->passes; i++) {
    const point at = next_point(r, i, &so_far);
    line_add(&r->decline, at.x, at.y, 1);
  }
  r->p = -line_slope(&r->decline);
}

/* Returns the residual sum of squares. */
static double set_passes(const regression *r, depletion_passes out) {
  double so_far = 0;
  double sum = 0;
  for (int i = 0; i < r->series->passes; i++) {
    const point at = next_point(r, i, &so_far);
    const double y = line_at(&r->decline, at.x);
    out.expected[i] = (r->logged ? exp(y) : y) * r->series->pass[i].effort;
    out.residual[i] = at.y - y;
    sum += out.residual[i] * out.residual[i];
  }
  return sum;
}

/* N for the line of slope -p, p > 0, that has height `mean` at the mean x. */
static double abundance(const regression *r, double mean, double p) {
  const double x = r->decline.mean_x;
  return r->logged ? exp(mean + p * x) / p : x + mean / p;
}

/* Limits ------------------------------------------------------------------- */

static interval p_limits(const regression *r) {
  const double half_width = sqrt(r->threshold / r->decline.sum_xx);
  return (interval){fmax(0, r->p - half_width), fmax(0, r->p + half_width)};
}

/* The N not rejected are those with a z^2 - 2 b z + c <= 0, where z is N less
 * the mean cumulative catch. If the slope is not significant, a is negative and
 * the set is what lies outside the roots. */
static interval fieller_limits(const regression *r) {
  const line *l = &r->decline;
  const double a = r->p * r->p - r->threshold / l->sum_xx;
  const double b = r->p * l->mean_y;
  const double c = l->mean_y * l->mean_y - r->threshold / l->weight;
  const double root =
      sqrt(r->threshold * (a / l->weight + l->mean_y * l->mean_y / l->sum_xx));
  const double z = r->series->total - l->mean_x;
  const bool catch_rejected = (a * z - 2 * b) * z + c > 0;
  /* Two forms of one root, each where it does not cancel. */
  const double low = b > 0 ? c / (b + root) : (b - root) / a;
  return (interval){catch_rejected ? l->mean_x + low : 0,
                    a > 0 ? l->mean_x + (b + root) / a : INFINITY};
}

/* How far the mean may stray, in a line of slope -p that is not rejected. */
static double mean_half_width(const regression *r, double p) {
  const double used = (p - r->p) * (p - r->p) * r->decline.sum_xx;
  return sqrt(fmax(0, r->threshold - used) / r->decline.weight);
}

static double lowest_abundance(double p, const void *context) {
  const regression *r = context;
  return abundance(r, r->decline.mean_y - mean_half_width(r, p), p);
}

static double minus_highest_abundance(double p, const void *context) {
  const regression *r = context;
  return -abundance(r, r->decline.mean_y + mean_half_width(r, p), p);
}

/* DeLury's N is no ratio, so its extremes are sought along the edge of the
 * ellipse of lines that are not rejected. */
static interval log_line_limits(const regression *r, interval p) {
  return (interval){find_minimum(lowest_abundance, r, p).f,
                    p.low > 0 ? -find_minimum(minus_highest_abundance, r, p).f
                              : INFINITY};
}

static void set_limits(const regression *r, depletion_fit *fit) {
  const interval p = p_limits(r);
  /* With no measure of scatter, a line puts no limits on N. */
  if (!isfinite(p.high) || fit->c_hat.value == 0) {
    return;
  }
  const interval N = r->logged ? log_line_limits(r, p) : fieller_limits(r);
  fit->p.limits = (interval){fmin(p.low, fit->p.value), p.high};
  fit->N.limits.low = fmax(r->series->total, fmin(N.low, fit->N.value));
  fit->N.limits.high = fmax(N.high, fit->N.value);
}

/* A line with no scatter has no limits, and one that puts N below the catch can
 * have both of them there. The likelihood still says how many were missed. */
static void borrow_limits(const regression *r, const depletion_options *options,
                          depletion_fit *fit) {
  const removal_series *s = r->series;
  depletion_options ml = *options;
  ml.method = DEPLETION_ML;
  ml.scaling.rule = DISPERSION_AUTO;
  const removal_surface found = minimise_removals(s, &ml);
  depletion_fit other = *fit;
  set_binomial_limits(&found, &ml, &other);
  if (fit->c_hat.value == 0) {
    fit->N.limits = other.N.limits;
    fit->p.limits = r->logged ? fit->p.limits : other.p.limits;
  } else {
    fit->N.limits.high = fmax(fit->N.limits.high, other.N.limits.high);
  }
}

/* The fit ------------------------------------------------------------------ */

static void set_estimates(const regression *r, depletion_fit *fit) {
  const double total = r->series->total;
  const double p = r->p;
  const double N = p > 0 ? abundance(r, r->decline.mean_y, p) : INFINITY;
  if (N > total / LEAST_X) {
    fit->N.value = INFINITY;
    fit->p.value = 0;
    return;
  }
  fit->p.value = p;
  fit->N.value = N > total * (1 + 1e-12) ? N : total;
  if (fit->N.value == total) {
    return;
  }
  const double x = r->decline.mean_x;
  if (r->logged) {
    set_variances(fit, &r->decline, N, N * (x - 1 / p));
  } else {
    set_variances(fit, &r->decline, 1 / p, (x - N) / p);
  }
}

void fit_regression(const removal_series *s, const depletion_options *options,
                    depletion_fit *fit, depletion_passes out) {
  regression r = {.series = s,
                  .logged = options->method == DEPLETION_DELURY,
                  .ricker = options->ricker};
  fit_line(&r);
  const dispersion scatter =
      estimate_dispersion(set_passes(&r, out), s->passes - 2);
  const double size = r.logged ? 1 : r.decline.mean_y;
  fit->c_hat = without_rounding(scatter, NO_SCATTER * size * size);
  r.threshold = deviance_threshold(fit->c_hat, options->level, options->joint);
  /* If the line rises, the best possible one is level, and others are judged
   * against that. Otherwise a clear increase would reject every N. */
  if (r.p < 0) {
    r.threshold += r.p * r.p * r.decline.sum_xx;
  }
  set_estimates(&r, fit);
  set_limits(&r, fit);
  if (fit->c_hat.value == 0 || fit->N.value == s->total) {
    borrow_limits(&r, options, fit);
  }
}
