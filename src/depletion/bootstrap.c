#include "depletion/bootstrap.h"

#include "depletion/surface.h"
#include "numerics/kronecker.h"
#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <Rmath.h>
#include <math.h>

enum {
  SURVEYS = 2000,    /* a 5% tail then has a Monte Carlo error of 0.5 points */
  CACHE_SIZE = 8191, /* a prime, so that the sums spread evenly over it */
  HALVINGS = 10      /* which finds the root to 0.01, well within that error */
};

/* The search runs over the root of the ratio, from zero up to this. */
#define FARTHEST_ROOT 8.0

/* With equal efforts the ratio depends only on two sums, which recur. */
typedef struct {
  double total;
  double escapes;
  double best_x;
  double N; /* for which `ratio` was last found */
  double ratio;
} cache_entry;

typedef struct {
  const removal_surface *real;
  double level;
  const kronecker_draw *draws;
  double *chance;
  double *caught;
  double *effort;
  removal_pass *storage;
  cache_entry *cache;
} calibration;

static removal_surface likelihood_of(const removal_series *s) {
  return (removal_surface){.series = s, .objective = &removal_deviance};
}

static double ratio_at(const removal_surface *r, double N, double best_x) {
  const objective_2d v = as_objective_2d(r);
  return profile_2d(&v, r->series->total / N) - profile_2d(&v, best_x);
}

static double simulated_ratio(const calibration *c, const removal_series *s,
                              double N) {
  const double escapes = escapes_of_catch(s);
  const removal_surface r = likelihood_of(s);
  const objective_2d v = as_objective_2d(&r);
  cache_entry *m =
      c->cache + (size_t)fmod(131 * s->total + escapes, CACHE_SIZE);
  if (!v.unimodal || m->total != s->total || m->escapes != escapes) {
    *m = (cache_entry){s->total, escapes, find_minima(&v).global.x, 0, 0};
  }
  if (m->N != N) {
    m->N = N;
    m->ratio = ratio_at(&r, N, m->best_x);
  }
  return m->ratio;
}

static removal_series simulate_survey(const calibration *c, int survey,
                                      double N) {
  const removal_series *real = c->real->series;
  const kronecker_draw *draw = c->draws + (size_t)survey * (size_t)real->passes;
  for (int i = 0; i < real->passes; i++) {
    c->caught[i] = binomial_quantile(draw[i], N, c->chance[i]);
    N -= c->caught[i];
  }
  removal_series s =
      make_series(c->caught, c->effort, real->passes, true, c->storage);
  s.link = real->link;
  return s;
}

static void set_chances(const calibration *c, double N) {
  const removal_series *s = c->real->series;
  const double p = usable_p(s, best_y_for(s, &removal_deviance, N - s->total));
  const removal_series *plain = unlinked(s, p);
  for (int i = 0; i < s->passes; i++) {
    c->chance[i] = p * plain->pass[i].effort;
  }
}

/* Ratios far to either side of the chi-square's threshold need no simulation.
 */
static bool is_kept(const calibration *c, double N) {
  const double ratio = ratio_at(c->real, N, c->real->found.global.x);
  const double z = qnorm((1 - c->level) / 2, 0, 1, false, false);
  if (ratio <= z * z / 9 || ratio > (z + 1.5) * (z + 1.5)) {
    return ratio <= z * z / 9;
  }
  R_CheckUserInterrupt();
  set_chances(c, N);
  int as_large = 0;
  for (int i = 0; i < SURVEYS; i++) {
    const removal_series s = simulate_survey(c, i, N);
    as_large += s.total > 0 && simulated_ratio(c, &s, N) >= ratio * (1 - 1e-7);
    if (as_large > (1 - c->level) * SURVEYS) {
      return true;
    }
  }
  return false;
}

/* Every level halves the same range, which is why the limits nest. */
static double find_limit(const calibration *c, bool upper) {
  const removal_surface *r = c->real;
  const objective_2d v = as_objective_2d(r);
  const double largest = round(r->series->total / LEAST_X);
  double kept = round(fmin(largest, r->series->total / r->found.global.x));
  double rejected = NAN;
  interval root = {0, FARTHEST_ROOT};
  for (int i = 0; i < HALVINGS; i++) {
    const double middle = (root.low + root.high) / 2;
    const interval range =
        abundance_range(r->series, x_extent(&v, &r->found, middle * middle));
    const double N = round(fmin(largest, upper ? range.high : range.low));
    if (N == kept || (N != rejected && is_kept(c, N))) {
      kept = N;
      root.low = middle;
    } else {
      rejected = N;
      root.high = middle;
    }
  }
  return upper && kept == largest ? INFINITY : kept;
}

interval calibrated_limits(const removal_series *s, double level) {
  const void *scratch = vmaxget();
  removal_surface real = likelihood_of(s);
  const objective_2d v = as_objective_2d(&real);
  real.found = find_minima(&v);
  const size_t n = (size_t)s->passes;
  const calibration c = {
      &real,
      level,
      kronecker_points(SURVEYS, n),
      new_reals(n),
      new_reals(n),
      new_reals(n),
      (removal_pass *)R_alloc(n, sizeof(removal_pass)),
      (cache_entry *)S_alloc(CACHE_SIZE, sizeof(cache_entry))};
  for (size_t i = 0; i < n; i++) {
    c.effort[i] = s->pass[i].effort;
  }
  const interval limits = {find_limit(&c, false), find_limit(&c, true)};
  vmaxset(scratch);
  return limits;
}
