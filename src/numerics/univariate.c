#include "numerics/univariate.h"

#include <float.h>
#include <math.h>

enum {
  MOST_ROOT_STEPS = 200, /* a guard: bisection alone gains a bit at each step */
  SCAN_STEPS = 32,  /* minima further apart than two of these are told apart */
  GOLDEN_STEPS = 40 /* to 0.618^40 = 4e-9, below which a minimum is flat */
};

interval holding(interval limits, double value) {
  return (interval){fmin(limits.low, value), fmax(limits.high, value)};
}

interval with_width(interval limits) {
  return (interval){limits.low, limits.high + (limits.high == limits.low)};
}

sample sample_at(real_function f, const void *context, double x) {
  return (sample){x, f(x, context)};
}

static sample nearer_zero(sample a, sample b) {
  return fabs(a.f) < fabs(b.f) ? a : b;
}

static sample lower(sample a, sample b) {
  return b.f < a.f ? b : a;
}

/* How far from a towards b to look next, given the discarded sample c.
 * Inverse quadratic interpolation is trusted only where the three samples make
 * it monotone (Chandrupatla's test); an infinite value fails the test too. */
static double next_fraction(sample a, sample b, sample c) {
  const double along = (a.x - b.x) / (c.x - b.x);
  const double up = (a.f - b.f) / (c.f - b.f);
  if (!(up * up < along && (1 - up) * (1 - up) < 1 - along)) {
    return 0.5;
  }
  return a.f / (b.f - a.f) * (c.f / (b.f - c.f)) +
         (c.x - a.x) / (b.x - a.x) * (a.f / (c.f - a.f)) * (b.f / (c.f - b.f));
}

sample find_root(real_function f, const void *context, sample a, sample b,
                 double tolerance) {
  if ((a.f < 0) == (b.f < 0)) {
    return nearer_zero(a, b);
  }
  double fraction = isfinite(a.f - b.f) ? a.f / (a.f - b.f) : 0.5;
  for (int step = 0; step < MOST_ROOT_STEPS; step++) {
    const sample best = nearer_zero(a, b);
    const double least = 2 * DBL_EPSILON * fabs(best.x / (b.x - a.x));
    if (fabs(best.f) <= tolerance || !(least < 0.5)) {
      break;
    }
    fraction = fraction < least ? least : fraction;
    fraction = fraction > 1 - least ? 1 - least : fraction;
    const sample next = sample_at(f, context, a.x + fraction * (b.x - a.x));
    sample discarded = a;
    if ((next.f < 0) != (a.f < 0)) {
      discarded = b;
      b = a;
    }
    a = next;
    fraction = next_fraction(a, b, discarded);
  }
  return nearer_zero(a, b);
}

double solve_within(real_function f, const void *context, interval range) {
  const sample low = sample_at(f, context, range.low);
  const sample high = sample_at(f, context, range.high);
  if ((low.f < 0) == (high.f < 0)) {
    return low.f < 0 ? high.x : low.x;
  }
  return find_root(f, context, low, high, 0).x;
}

double first_whole(bool (*holds)(double n, const void *context),
                   const void *context, interval range) {
  double fails = range.low - 1;
  double n = range.low;
  while (!holds(n, context)) {
    fails = n;
    n = fmin(range.high, 2 * n + 1);
    if (n == fails || isinf(n)) {
      return INFINITY;
    }
  }
  double middle = floor((fails + n) / 2);
  while (fails < middle && middle < n) {
    if (holds(middle, context)) {
      n = middle;
    } else {
      fails = middle;
    }
    middle = floor((fails + n) / 2);
  }
  return n;
}

/* Golden-section search of the range around `best`. */
static sample narrow_minimum(real_function f, const void *context,
                             interval range, sample best) {
  const double golden = (3 - sqrt(5)) / 2;
  for (int step = 0; step < GOLDEN_STEPS; step++) {
    const double far =
        best.x - range.low > range.high - best.x ? range.low : range.high;
    const sample next = sample_at(f, context, best.x + golden * (far - best.x));
    const double worse = next.f < best.f ? best.x : next.x;
    best = lower(best, next);
    if (worse < best.x) {
      range.low = worse;
    } else {
      range.high = worse;
    }
  }
  return best;
}

sample find_minimum(real_function f, const void *context, interval range) {
  const double stride = (range.high - range.low) / SCAN_STEPS;
  sample best = sample_at(f, context, range.high);
  for (int i = 0; i < SCAN_STEPS; i++) {
    best = lower(best, sample_at(f, context, range.low + i * stride));
  }
  const interval around = {fmax(range.low, best.x - stride),
                           fmin(range.high, best.x + stride)};
  return narrow_minimum(f, context, around, best);
}
