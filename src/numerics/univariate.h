/* Roots and minima of a function of one variable. */
#ifndef SAIHO_NUMERICS_UNIVARIATE_H
#define SAIHO_NUMERICS_UNIVARIATE_H

#include <stdbool.h>

typedef double (*real_function)(double x, const void *context);

/* A function's value f at x. */
typedef struct {
  double x;
  double f;
} sample;

typedef struct {
  double low;
  double high;
} interval;

/* The least interval that holds both the limits and the estimate. */
interval holding(interval limits, double value);

/* Whole-number limits that meet would claim certainty, so the upper one moves
 * up by one. */
interval with_width(interval limits);

sample sample_at(real_function f, const void *context, double x);

/* The root of f between two samples, given in either order, by Chandrupatla's
 * method: inverse quadratic interpolation, or else bisection. The search stops
 * once |f| <= tolerance or the bracket is a few rounding errors wide.
 *
 * f may be infinite. If it jumps over zero, or has one sign at both ends, the
 * result is the end of the last bracket with the smaller |f|: the caller can
 * tell from its `f`. */
sample find_root(real_function f, const void *context, sample a, sample b,
                 double tolerance);

/* The root of an increasing f to full precision, or the end of the range
 * beyond which it lies. */
double solve_within(real_function f, const void *context, interval range);

/* The first whole number in a range of them at which a test holds, or infinity.
 * Once true, the test must stay true. The range may be infinite. */
double first_whole(bool (*holds)(double n, const void *context),
                   const void *context, interval range);

/* The lowest value of f over a finite range, by golden section. A coarse scan
 * comes first, so f may have a few separate minima. The value is accurate to
 * rounding, its position to about half as many digits. */
sample find_minimum(real_function f, const void *context, interval range);

#endif
