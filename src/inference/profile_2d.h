/* An objective in two parameters, seen as a valley over the unit square: its
 * lowest points, and how far a given level reaches along each axis.
 *
 * A family maps its parameters onto the square, infinite ends included, so
 * nothing here needs a starting value or a search bound. Every cut parallel to
 * an axis must have a single minimum. The valley's floor may have several. */
#ifndef SAIHO_INFERENCE_PROFILE_2D_H
#define SAIHO_INFERENCE_PROFILE_2D_H

#include "numerics/contour.h"
#include "numerics/univariate.h"

/* A lowest point with x below this is taken to lie on the wall x = 0: closer
 * in, the slope of the floor is lost in rounding. */
#define LEAST_X 1e-6

typedef struct {
  surface function;
  real_function best_y;        /* the lowest point of the cut at a given x */
  real_function best_x;        /* the lowest point of the cut at a given y */
  real_function profile_slope; /* d/dx of the height at (x, best_y(x)) */
  bool unimodal;               /* whether the floor is known to have just one */
  /* Optional, given a single pit: the inverse of an increasing best_x(). In
   * closed form it saves y_extent() a search within a search. */
  real_function implied_y;
} objective_2d;

typedef struct {
  double x;
  double y;
  double height;
} local_minimum;

enum { MOST_MINIMA = 20 };

/* The local minima in order of x, at least one. Those on a wall have x exactly
 * 0 or 1. */
typedef struct {
  int count;
  local_minimum each[MOST_MINIMA];
  local_minimum global;
} local_minima;

local_minima find_minima(const objective_2d *v);

double profile_2d(const objective_2d *v, double x);

/* The extent along each axis of the ground that lies within `rise` of the
 * deepest pit. If that ground is in pieces, the extent spans them all. A limit
 * is exactly 0 or 1 where the ground reaches a wall. */
interval x_extent(const objective_2d *v, const local_minima *found,
                  double rise);
interval y_extent(const objective_2d *v, const local_minima *found,
                  double rise);

/* The same along y, for the cut at x and from the lowest point of that cut. */
interval cut_extent(const objective_2d *v, double x, double rise);

#endif
