#include "depletion_region.h"

#include "depletion_valley.h"
#include "valley_outline.h"

#include <R_ext/Memory.h>
#include <math.h>

/* A vertex is on the level if within this fraction of the region's depth. */
#define VERTEX_TOLERANCE 1e-8

static double height_in_user_units(double N, double p, const void *context) {
  const removal_valley *r = context;
  const double uncaught = N - r->series->total;
  const double chance = p * r->series->effort_unit;
  if (uncaught < 0 || chance < 0 || chance > 1) {
    return INFINITY;
  }
  return r->objective->value(r->series, uncaught, chance);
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

static contour trace_on_rectangle(const removal_valley *r,
                                  const region_request *request,
                                  contour_request level) {
  const contour_grid grid = {request->N_cells + 1, request->p_cells + 1,
                             even_nodes(request->N, request->N_cells),
                             even_nodes(request->p, request->p_cells), 0};
  return trace_contour((surface){height_in_user_units, r}, &grid, level);
}

static contour trace_along_floor(const removal_valley *r, double furthest_N,
                                 contour_request level) {
  const valley v = as_valley(r);
  const removal_series *s = r->series;
  const contour outline =
      trace_valley(&v, &r->found, level, s->total / furthest_N);
  for (size_t i = 0; i < outline.count; i++) {
    contour_vertex *vertex = outline.vertices + i;
    vertex->x = s->total / vertex->x;
    vertex->y /= s->effort_unit;
  }
  return outline;
}

contour depletion_region(const removal_series *s,
                         const depletion_options *options,
                         const region_request *request) {
  const contour nothing = {0, NULL};
  if (s->passes < 2 || s->total == 0) {
    return nothing;
  }
  const removal_valley r = explore_valley(s, options);
  const double rise = allowed_rise(r.spread, options->level, true);
  if (rise == 0 || isinf(rise)) {
    return nothing;
  }
  const contour_request level = {r.found.deepest.height + rise, request->refine,
                                 VERTEX_TOLERANCE * rise, request->keep_walls};
  return request->N_cells > 0 ? trace_on_rectangle(&r, request, level)
                              : trace_along_floor(&r, request->N.high, level);
}

void depletion_profile(const removal_series *s,
                       const depletion_options *options, const double *N,
                       size_t count, double *rise) {
  const removal_valley r = explore_valley(s, options);
  const valley v = as_valley(&r);
  for (size_t i = 0; i < count; i++) {
    const double height = floor_height(&v, fmin(1, s->total / N[i]));
    rise[i] = (height - r.found.deepest.height) / r.spread.value;
  }
}
