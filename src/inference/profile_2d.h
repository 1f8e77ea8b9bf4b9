/* Profile limits for an objective in two parameters, where the minimum over
 * either has a closed form or a quick search. It is the fast path for
 * depletion.
 *
 * A family maps its parameters onto the unit square, infinite ends included, so
 * nothing here needs a starting value or a search bound. Every cut parallel to
 * an axis must have a single minimum. The profile along x may have several. */
#ifndef SAIHO_INFERENCE_PROFILE_2D_H
#define SAIHO_INFERENCE_PROFILE_2D_H

#include "numerics/contour.h"
#include "numerics/univariate.h"

/* A minimum with x below this is taken to lie on the edge x = 0: closer
 * in, the slope of the profile is lost in rounding. */
#define LEAST_X 1e-6

typedef struct {
  surface function;
  real_function best_y;        /* the minimum of the cut at a given x */
  real_function best_x;        /* the minimum of the cut at a given y */
  real_function profile_slope; /* d/dx of the height at (x, best_y(x)) */
  bool unimodal;               /* whether the profile has just one minimum */
  /* Optional, if it is unimodal: the inverse of an increasing best_x(). In
   * closed form it saves y_extent() a search within a search. */
  real_function implied_y;
} objective_2d;

typedef struct {
  double x;
  double y;
  double height;
} local_minimum;

/* More than the scan in find_minima() has room for. */
enum { MOST_MINIMA = 20 };

/* The local minima in order of x, at least one. Those on an edge have x exactly
 * 0 or 1. */
typedef struct {
  int count;
  local_minimum each[MOST_MINIMA];
  local_minimum global;
} local_minima;

local_minima find_minima(const objective_2d *v);

double profile_2d(const objective_2d *v, double x);

/* The extent along each axis of the region that lies within `threshold` of the
 * global minimum. If that is in pieces, the extent spans them all. A limit is
 * exactly 0 or 1 where the region reaches an edge. */
interval x_extent(const objective_2d *v, const local_minima *found,
                  double threshold);

/* `x` is the other extent, within which the search can stay. */
interval y_extent(const objective_2d *v, const local_minima *found,
                  double threshold, interval x);

/* The same along y, for the cut at x and from the minimum of that cut. */
interval cut_extent(const objective_2d *v, double x, double threshold);

#endif
