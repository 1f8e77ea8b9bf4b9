#include "depletion_grid.h"

#include <R_ext/Memory.h>
#include <math.h>

static double height(double N, double p, const void *context) {
  const removal_valley *r = context;
  const double uncaught = N - r->series->total;
  const double chance = p * r->series->effort_unit;
  if (uncaught < 0 || chance < 0 || chance > 1) {
    return INFINITY;
  }
  return r->objective->value(r->series, uncaught, chance);
}

static double best_p(double N, const void *context) {
  const removal_valley *r = context;
  const double uncaught = fmax(0, N - r->series->total);
  return r->objective->best_p(r->series, uncaught) / r->series->effort_unit;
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

contour trace_rectangle(const removal_valley *r, removal_rectangle box,
                        contour_request request) {
  const contour_grid grid = {.columns = box.N_cells + 1,
                             .rows = box.p_cells + 1,
                             .x = even_nodes(box.N, box.N_cells),
                             .y = even_nodes(box.p, box.p_cells),
                             .lowest_y = best_p};
  return trace_contour((surface){height, r}, &grid, request);
}
