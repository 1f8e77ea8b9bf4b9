#include "inference/profile.h"

#include "numerics/newton.h"

#include <math.h>
#include <string.h>

/* Strides can double, so this many cross any range that a double can resolve.
 */
enum { MOST_STRIDES = 60 };

/* The penalty's curvature over the profile's: enough to hold where the profile
 * levels off, and little enough for the minimiser to follow a bend. */
#define PENALTY_RATIO 10

/* In the square root of the threshold. The limit is then corrected along the
 * slope of the profile, which about squares this error. BFGS finds no finer. */
#define NEWTON_TOLERANCE 1e-5
#define BFGS_TOLERANCE 5e-4

/* The first stride is of at most this many standard errors. A longer one can
 * land by a singularity, where the minimiser loses the profile. */
#define LONGEST_FIRST_STRIDE 3

/* A search that ends further than this from the threshold, in its square root,
 * has met a jump between two branches. It is made again with strides a tenth as
 * long, at most so many times. */
#define JUMP 0.01
enum { MOST_SEARCHES = 4 };

/* A ridge is at least this long, relative to the estimand's scale, and the
 * negative log-likelihood rises along it by less than this slope. */
#define LEAST_RIDGE 2e-3
#define RIDGE_SLOPE 5e-4

typedef struct {
  const maximum *best;
  const objective *base; /* to which the penalty is added */
  const estimand *e;
  double weight;
  double target;
  double *score; /* scratch for the estimand's gradient */
} penalty;

static double penalised(const double *theta, double *gradient,
                        const void *context) {
  const penalty *p = context;
  const objective *f = p->base;
  const double distance =
      working_value(p->e, theta, gradient ? p->score : NULL, f->size) -
      p->target;
  const double value = f->value(theta, gradient, f->context);
  if (gradient) {
    add_multiple(gradient, p->weight * distance, p->score, f->size);
  }
  return value + p->weight * distance * distance / 2;
}

static objective with_penalty(const penalty *p) {
  const objective *f = p->base;
  return (objective){f->size, f->lower, f->upper, penalised, p, f->costly};
}

/* The working value at `theta`, and the increase there. */
static sample profile_point(const penalty *p, const double *theta) {
  const objective *f = &p->best->problem;
  return (sample){working_value(p->e, theta, NULL, f->size),
                  f->value(theta, NULL, f->context) - p->best->found.value};
}

/* A penalty with no weight yet, and its target on the estimate. */
static penalty new_penalty(const maximum *best, const estimand *e) {
  const int size = best->problem.size;
  double *score = new_reals((size_t)size);
  return (penalty){
      best, &best->problem, e, 0, working_value(e, best->theta, score, size),
      score};
}

/* By the delta method, or infinite if `information` has none on the estimand.
 */
static double working_error(const penalty *p, const spectrum *information) {
  double *loading = new_reals((size_t)information->n);
  const double unknown = load_on_spectrum(information, p->score, loading);
  return unknown > MOST_UNKNOWN_SHARE
             ? INFINITY
             : sqrt(dot(loading, loading, information->rank));
}

/* Limits ------------------------------------------------------------------- */

typedef struct {
  penalty *penalty;
  warm_start *start;
  double threshold;
  double tolerance;
  sample *reached; /* the last profile_point() */
  double *inside;  /* the last parameters that were within the threshold */
} limit_search;

/* Zero at the limit, and nearly linear in the target. */
static double excess_over_threshold(double target, const void *context) {
  const limit_search *s = context;
  s->penalty->target = target;
  const objective problem = with_penalty(s->penalty);
  minimise_from(s->start, &problem);
  *s->reached = profile_point(s->penalty, s->start->theta);
  if (s->reached->f < s->threshold) {
    memcpy(s->inside, s->start->theta, (size_t)problem.size * sizeof(double));
  }
  return sqrt(fmax(0, s->reached->f) / s->threshold) - 1;
}

/* At a minimum, the penalty's slope cancels the profile's. */
static double corrected_limit(const limit_search *s) {
  const double shortfall = s->threshold - s->reached->f;
  const double slope =
      s->penalty->weight * (s->penalty->target - s->reached->x);
  const bool close =
      fabs(shortfall) < 4 * s->tolerance * s->threshold && slope != 0;
  return s->reached->x + (close ? shortfall / slope : 0);
}

/* The scale of the first stride. */
static double guess_error(const penalty *p) {
  const double error = working_error(p, &p->best->information);
  const double most = fmin(1, (p->e->bounds.high - p->e->bounds.low) / 5);
  return error > 1e-9 && isfinite(error) ? fmin(error, most) : most / 10;
}

typedef enum { AT_LIMIT, AT_END, AT_JUMP } search_end;

/* Strides towards `bound` until the limit is bracketed. */
static search_end bracket_limit(const limit_search *s, double stride,
                                double bound) {
  const double from = s->penalty->target;
  sample inside = {from, -1};
  for (int i = 0; i < MOST_STRIDES; i++) {
    const sample next = sample_at(excess_over_threshold, s, from + stride);
    if (next.f > -s->tolerance) {
      const sample root =
          find_root(excess_over_threshold, s, inside, next, s->tolerance);
      return fabs(root.f) < JUMP ? AT_LIMIT : AT_JUMP;
    }
    if (copysign(1, stride) * (bound - s->reached->x) <= 1e-9 ||
        s->reached->f < -BETTER_MAXIMUM) {
      break;
    }
    inside = next;
    stride *= fmin(2, 1.05 / (1 + next.f));
  }
  return AT_END;
}

/* From the search's start, with strides and a penalty that suit that `error`.
 */
static search_end search_limit(const limit_search *s, double error,
                               bool upper) {
  penalty *p = s->penalty;
  p->weight = PENALTY_RATIO / (error * error);
  p->target = working_value(p->e, s->start->theta, p->score, p->base->size);
  if (s->start->inverse.matrix) {
    add_curvature(&s->start->inverse, p->score, p->weight);
  }
  const double stride = fmin(LONGEST_FIRST_STRIDE, sqrt(2 * s->threshold)) *
                        error * (1 + 1.0 / PENALTY_RATIO);
  return upper ? bracket_limit(s, stride, p->e->bounds.high)
               : bracket_limit(s, -stride, p->e->bounds.low);
}

profile_limit find_profile_limit(const maximum *best, const estimand *e,
                                 bool upper, double threshold) {
  penalty p = new_penalty(best, e);
  const double end = upper ? e->range.high : e->range.low;
  if (inverse_link(e, p.target).x == end) {
    return (profile_limit){end, 0, true, best->theta};
  }
  const size_t size = (size_t)best->problem.size;
  double error = guess_error(&p);
  warm_start start = start_from(best);
  p.base = &best->shrunk;
  sample reached = {p.target, 0};
  const limit_search s = {
      &p,        &start,
      threshold, start.inverse.matrix ? BFGS_TOLERANCE : NEWTON_TOLERANCE,
      &reached,  copy_reals(start.theta, size)};
  search_end found = search_limit(&s, error, upper);
  for (int i = 1; found == AT_JUMP && i < MOST_SEARCHES; i++) {
    start = (warm_start){copy_reals(s.inside, size), {0}};
    error /= 10;
    found = search_limit(&s, error, upper);
  }
  return (profile_limit){
      found == AT_END ? end : inverse_link(e, corrected_limit(&s)).x, reached.f,
      found == AT_END, start.theta};
}

/* Ridges ------------------------------------------------------------------- */

/* The penalty is so weak that any real slope in the likelihood outweighs it. */
static bool slides_towards(penalty p, double goal, double scale) {
  const double from = p.target;
  p.target = to_working_scale(p.e, goal);
  p.weight = 2e-3 / pow(p.target - from, 2);
  const objective problem = with_penalty(&p);
  double *theta = copy_reals(p.best->theta, (size_t)problem.size);
  minimise_newton(&problem, theta);
  const sample reached = profile_point(&p, theta);
  const double moved =
      fabs(inverse_link(p.e, reached.x).x - inverse_link(p.e, from).x) / scale;
  return moved > LEAST_RIDGE && reached.f < RIDGE_SLOPE * moved;
}

bool lies_on_ridge(const maximum *best, const estimand *e, interval limits) {
  const penalty p = new_penalty(best, e);
  const sample value = inverse_link(e, p.target);
  const double scale = e->link == LOG1P_LINK ? value.x + e->unit : 1;
  const double error = working_error(&p, &best->curvature);
  /* A parabola is that flat only if its standard error is above the scale. */
  if (error < 30 && error * value.f < 0.3 * scale) {
    return false;
  }
  for (int way = -1; way <= 1; way += 2) {
    const double room = fabs((way < 0 ? limits.low : limits.high) - value.x);
    if (room > 2 * LEAST_RIDGE * scale &&
        slides_towards(p, value.x + way * fmin(room / 2, scale / 10), scale)) {
      return true;
    }
  }
  return false;
}
