#include "depletion/grid.h"

#include <R_ext/Memory.h>
#include <math.h>

static double height(double N, double p, const void *context) {
  const removal_surface *r = context;
  const double uncaught = N - r->series->total;
  const double y = y_at(r->series, p * r->series->effort_unit);
  return uncaught < 0 || p < 0 || y > 1 ? INFINITY
                                        : removal_misfit(r, uncaught, y);
}

static double best_p(double N, const void *context) {
  const removal_surface *r = context;
  const removal_series *s = r->series;
  const double y = best_y_for(s, r->objective, fmax(0, N - s->total));
  return usable_p(s, y) / s->effort_unit;
}

static const double *even_nodes(interval range, size_t cells) {
  double *nodes = (double *)R_alloc(cells + 1, sizeof(double));
  const double stride = (range.high - range.low) / (double)cells;
  for (size_t i = 0; i < cells; i++) {
    nodes[i] = range.low + (double)i * stride;
  }
  nodes[cells] = range.high;
  return nodes;
}

contour trace_rectangle(const removal_surface *r, removal_rectangle box,
                        contour_request request) {
  const contour_grid grid = {.columns = box.N_cells + 1,
                             .rows = box.p_cells + 1,
                             .x = even_nodes(box.N, box.N_cells),
                             .y = even_nodes(box.p, box.p_cells),
                             .lowest_y = best_p};
  return trace_contour((surface){height, r}, &grid, request);
}
