#include "inference/score_interval.h"

#include <math.h>

/* A guard against a search that never ends. */
enum { MOST_STEPS = 60 };

double score_chance(double hits, double trials, double z) {
  if (trials <= 0) {
    return z > 0;
  }
  if (isinf(trials)) {
    return 0;
  }
  /* The usual form cancels at 0 and at 1, and a fused multiply-add would leave
   * a rounding error there in place of the exact value. */
  const double above =
      hits + z * z / 2 + fabs(z) * sqrt(hits * (1 - hits / trials) + z * z / 4);
  if (z < 0) {
    return hits > 0 ? fmin(1, hits / trials * (hits / above)) : 0;
  }
  return hits < trials ? fmin(1, above / (trials + z * z)) : 1;
}

double score_trials(double hits, double chance, double z) {
  if (hits == 0 && z <= 0) {
    return 0;
  }
  const double half = z * sqrt(1 - chance) / 2;
  const double root = half + sqrt(half * half + hits);
  return root > 0 ? fmax(hits, root * root / chance) : 0;
}

typedef struct {
  score_function f;
  const void *context;
  double radius; /* negative for the lower limit */
} ball;

/* A unit vector with no negative element, and how extreme f is that way. */
typedef struct {
  double along[MOST_SCORES];
  double height;
} direction;

static double height_at(const ball *b, const double *along) {
  double z[MOST_SCORES];
  for (int j = 0; j < b->f.count; j++) {
    z[j] = b->radius * along[j];
  }
  const double value = b->f.value(z, b->context);
  return isnan(value) ? INFINITY : b->radius > 0 ? value : -value;
}

/* Returns the length that the vector had. */
static double normalise(double *vector, int count) {
  double squares = 0;
  for (int j = 0; j < count; j++) {
    squares += vector[j] * vector[j];
  }
  const double length = sqrt(squares);
  for (int j = 0; j < count; j++) {
    vector[j] /= length;
  }
  return length;
}

/* At the extreme the gradient points straight out of the ball, so each step
 * turns towards the gradient: all the way, if that gains anything. */
static direction ascend(const ball *b, direction from) {
  const int count = b->f.count;
  double gradient[MOST_SCORES];
  for (int j = 0; j < count; j++) {
    direction nudged = from;
    nudged.along[j] += 1e-6;
    gradient[j] = fmax(0, height_at(b, nudged.along) - from.height);
  }
  if (!(normalise(gradient, count) > 0)) {
    return from;
  }
  direction best = from;
  for (int halvings = 0; halvings < 6; halvings++) {
    direction next = from;
    for (int j = 0; j < count; j++) {
      next.along[j] += ldexp(gradient[j] - from.along[j], -halvings);
    }
    normalise(next.along, count);
    next.height = height_at(b, next.along);
    if (next.height > best.height) {
      best = next;
    } else if (best.height > from.height) {
      break;
    }
  }
  return best;
}

static double extreme(const ball *b) {
  direction best = {{0}, 0};
  for (int j = 0; j < b->f.count; j++) {
    best.along[j] = 1 / sqrt(b->f.count);
  }
  best.height = height_at(b, best.along);
  for (int step = 0; step < MOST_STEPS && isfinite(best.height); step++) {
    const double before = best.height;
    best = ascend(b, best);
    if (best.height - before <= 1e-9 * fabs(before)) {
      break;
    }
  }
  return best.height;
}

interval score_limits(score_function f, const void *context, double threshold) {
  const ball down = {f, context, -sqrt(threshold)};
  const ball up = {f, context, sqrt(threshold)};
  return (interval){-extreme(&down), extreme(&up)};
}
