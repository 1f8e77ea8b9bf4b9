/* Contour tracing by the grid method, or marching squares (Akamine's DeLury
 * paper, section 2): look for a change of sign along each cell's sides, and
 * join the crossings into curves. */
#ifndef SAIHO_NUMERICS_CONTOUR_H
#define SAIHO_NUMERICS_CONTOUR_H

#include "numerics/univariate.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  double (*height)(double x, double y, const void *context);
  const void *context;
} surface;

/* Nodes stand in `columns` of `rows` each, at least two of both. Node j of
 * column i is at x[i], y[i * y_stride + j]; neither coordinate may decrease
 * with its index. A stride of 0 makes a rectangular grid. A stride of `rows`
 * gives each column its own y values, so that the grid can follow a bend. */
typedef struct {
  size_t columns;
  size_t rows;
  const double *x;
  const double *y;
  size_t y_stride;
  /* Optional, for a surface with a single minimum in every column: its y, given
   * x and the surface's context. The curves are the same, but most nodes then
   * need no visit. */
  real_function lowest_y;
} contour_grid;

typedef struct {
  double level;
  /* Find each crossing on the surface itself, to within `tolerance` in height,
   * instead of interpolating linearly between two nodes. */
  bool refine;
  double tolerance;
  /* Where the surface jumps over the level, as at the edge of its domain, the
   * outline has no point on the level. Keep such vertices to fill the shape;
   * without them the curve takes a straight line past that edge. */
  bool keep_bounds;
} contour_request;

typedef struct {
  double x;
  double y;
  int piece; /* from 1 */
} contour_vertex;

/* Vertices in drawing order, with the region below the level on their left.
 * A closed piece repeats its first vertex; an open one ends on the border of
 * the grid. */
typedef struct {
  size_t count;
  contour_vertex *vertices;
} contour;

/* The outline of a confidence region, which may go on beyond its curves. */
typedef struct {
  contour curves;
  bool unbounded;
} region_outline;

/* Heights that are infinite or NaN count as above the level. Memory comes from
 * R_alloc(), and the user may interrupt. */
contour trace_contour(surface function, const contour_grid *grid,
                      contour_request request);

#endif
