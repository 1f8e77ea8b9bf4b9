/* The target is not held fixed, but tied by a spring to an anchor. Wherever the
 * minimum then settles is a point on the profile, however far the spring has
 * stretched, so the only search is for the anchor that gives the right rise. */
#include "inference/profile.h"

#include "numerics/matrix.h"
#include "numerics/univariate.h"

#include <math.h>
#include <string.h>

enum { MAX_STRIDES = 60 };

/* Against the profile's own curvature: stiff enough to hold where the profile
 * levels off, and soft enough for Newton's method to follow a bend. */
#define STIFFNESS 10

/* What a probe gains by reaching its goal. */
#define WEAK_PENALTY 1e-3

typedef struct {
  const objective *problem;
  profile_target target;
  double anchor;
  double *score; /* scratch for the target's gradient */
} spring;

static double tension(const spring *s, double at) {
  return STIFFNESS * (at - s->anchor) / (s->target.spread * s->target.spread);
}

static double sprung_value(const double *theta, const void *context) {
  const spring *s = context;
  const double at = s->target.value(theta, NULL, s->target.context);
  return s->problem->value(theta, s->problem->context) +
         tension(s, at) * (at - s->anchor) / 2;
}

static void sprung_gradient(const double *theta, double *gradient,
                            const void *context) {
  const spring *s = context;
  const double force =
      tension(s, s->target.value(theta, s->score, s->target.context));
  s->problem->gradient(theta, gradient, s->problem->context);
  for (int j = 0; j < s->problem->size; j++) {
    gradient[j] += force * s->score[j];
  }
}

/* Each minimum starts from the one before, which `theta` keeps. */
typedef struct {
  spring tie;
  double least;
  double rise;
  double *theta;
} walk;

static profile_limit position(const walk *w) {
  const objective *problem = w->tie.problem;
  const profile_target target = w->tie.target;
  return (profile_limit){target.value(w->theta, NULL, target.context),
                         problem->value(w->theta, problem->context) - w->least,
                         false};
}

/* Zero at the limit, and nearly linear in the anchor. */
static double overshoot(double anchor, const void *context) {
  const walk *w = context;
  spring tie = w->tie;
  tie.anchor = anchor;
  objective sprung = *tie.problem;
  sprung.value = sprung_value;
  sprung.gradient = sprung_gradient;
  sprung.context = &tie;
  minimise_in_box(&sprung, w->theta);
  return sqrt(fmax(0, position(w).rise) / w->rise) - 1;
}

static walk begin_walk(const objective *problem, const double *best,
                       profile_target target, double rise, double *theta) {
  const size_t size = (size_t)problem->size;
  memcpy(theta, best, size * sizeof(double));
  return (walk){{problem, target, 0, new_reals(size)},
                problem->value(best, problem->context),
                rise,
                theta};
}

profile_limit probe_profile(const objective *problem, const double *best,
                            profile_target target, double goal, double *theta) {
  const double distance = goal - target.value(best, NULL, target.context);
  target.spread = fabs(distance) * sqrt(STIFFNESS / (2 * WEAK_PENALTY));
  const walk w = begin_walk(problem, best, target, 1, theta);
  overshoot(goal, &w);
  return position(&w);
}

profile_limit find_profile_limit(const objective *problem, const double *best,
                                 profile_target target, double bound,
                                 double rise, double *theta) {
  const walk w = begin_walk(problem, best, target, rise, theta);
  const double start = position(&w).at;
  const double way = bound < start ? -1 : 1;
  double stride = way * sqrt(2 * rise) * target.spread * (1 + 1.0 / STIFFNESS);
  sample inside = {start, -1};
  for (int i = 0; i < MAX_STRIDES; i++) {
    const sample next = sample_at(overshoot, &w, start + stride);
    if (next.f >= 0) {
      find_root(overshoot, &w, inside, next, 1e-6);
      return position(&w);
    }
    const profile_limit here = position(&w);
    if (way * (bound - here.at) <= 1e-9 || here.rise < -BETTER_MINIMUM) {
      break;
    }
    inside = next;
    stride *= fmin(2, 1.05 / (1 + next.f));
  }
  return (profile_limit){bound, position(&w).rise, true};
}
