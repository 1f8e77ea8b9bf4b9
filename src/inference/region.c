#include "inference/region.h"

#include <R_ext/Constants.h>
#include <R_ext/Memory.h>
#include <float.h>
#include <math.h>

/* A ring of guard nodes, all above the level, surrounds the region. It makes
 * the outline close, at the tips and along the edges alike. */
enum {
  STEPS = 120,
  COLUMNS = STEPS + 3,
  SIDE_ROWS = 6,
  PROFILE_ROW = SIDE_ROWS + 1,
  ROWS = 2 * PROFILE_ROW + 1
};

/* Each column spans this many times the region's own depth. */
#define COLUMN_DEPTH 1.5

/* The guard ring stands this fraction of the region's span further out. */
#define GUARD_MARGIN 0.01

/* Where y is a probability the height turns on 1 - y. Above this, rounding y
 * would move a vertex off the level, so it serves as the edge. */
#define TOP (1 - 1e-8)

static double bounded_height(double x, double y, const void *context) {
  const surface *function = context;
  const bool inside = x >= 0 && x <= 1 && y >= 0 && y <= TOP;
  return inside ? function->height(x, y, function->context) : INFINITY;
}

/* Columns crowd towards the tips, where the outline turns fastest. They are
 * spaced in log x because a region may span orders of magnitude. */
static void place_columns(double *x, interval span) {
  const double ratio = span.high / span.low;
  for (int i = 0; i < STEPS; i++) {
    x[i + 1] = span.low * pow(ratio, (1 - cos(M_PI * i / STEPS)) / 2);
  }
  x[STEPS + 1] = span.high;
  x[0] = span.low / pow(ratio, GUARD_MARGIN);
  x[STEPS + 2] = span.high * pow(ratio, GUARD_MARGIN);
}

static void place_rows(double *y, const objective_2d *v, double x,
                       double threshold) {
  const double lowest = fmin(TOP, v->best_y(x, v->function.context));
  const interval cut = cut_extent(v, x, COLUMN_DEPTH * threshold);
  const interval ends = {fmin(TOP, cut.low), fmin(TOP, cut.high)};
  for (int j = 0; j <= SIDE_ROWS; j++) {
    const double inwards = 1 - (double)j / SIDE_ROWS;
    y[PROFILE_ROW - j] = ends.low + inwards * (lowest - ends.low);
    y[PROFILE_ROW + j] = ends.high + inwards * (lowest - ends.high);
  }
  y[0] = ends.low - GUARD_MARGIN * (ends.high - ends.low);
  y[ROWS - 1] = ends.high + GUARD_MARGIN * (ends.high - ends.low);
}

/* The piece that reaches x = 0 may lie wholly beyond the cut-off asked for. */
static double open_end(const objective_2d *v, double level, double cut_off) {
  while (cut_off > DBL_EPSILON && profile_2d(v, 2 * cut_off) >= level) {
    cut_off /= 2;
  }
  return cut_off;
}

contour trace_region(const objective_2d *v, const local_minima *found,
                     contour_request request, double cut_off) {
  const double threshold = request.level - found->global.height;
  interval span = x_extent(v, found, threshold);
  const size_t skipped = span.low == 0 ? 1 : 0; /* no guard at an open end */
  if (skipped) {
    span.low = open_end(v, request.level, cut_off);
  }
  if (!(span.low < span.high)) {
    return (contour){0, NULL};
  }

  double *x = (double *)R_alloc(COLUMNS, sizeof(double));
  double *y = (double *)R_alloc((size_t)COLUMNS * ROWS, sizeof(double));
  place_columns(x, span);
  for (size_t i = 0; i < COLUMNS; i++) {
    place_rows(y + i * ROWS, v, fmin(fmax(x[i], span.low), span.high),
               threshold);
  }
  const contour_grid grid = {COLUMNS - skipped,  ROWS, x + skipped,
                             y + skipped * ROWS, ROWS, NULL};
  return trace_contour((surface){bounded_height, &v->function}, &grid, request);
}
