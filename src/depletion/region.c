#include "depletion/region.h"

#include "inference/region.h"

#include <math.h>

/* A rectangle stands clear of the region by this fraction of its extent. */
#define MARGIN 0.05

static double joint_threshold(const removal_surface *r, double level) {
  return deviance_threshold(r->c_hat, level, true);
}

static interval abundance_extent(const removal_surface *r, double threshold) {
  const objective_2d v = as_objective_2d(r);
  return abundance_range(r->series, x_extent(&v, &r->found, threshold));
}

static double finite_or_zero(double x) {
  return isfinite(x) ? x : 0;
}

/* Where to cut off an unbounded region: well past the estimate, and past every
 * finite limit that a picture of these levels might mark. */
static double far_abundance(const removal_surface *r,
                            const region_request *request) {
  double far = 10 * finite_or_zero(r->series->total / r->found.global.x);
  for (int i = 0; i < 2 * request->level_count; i++) {
    const bool joint = i % 2 == 0;
    const interval N = abundance_extent(
        r, deviance_threshold(r->c_hat, request->levels[i / 2], joint));
    far = fmax(far, fmax(10 * N.low, 2 * finite_or_zero(N.high)));
  }
  return far;
}

static interval with_margin(interval range, double least) {
  const double margin = MARGIN * (range.high - range.low);
  return (interval){fmax(least, range.low - margin), range.high + margin};
}

/* All levels share the rectangle that holds the widest of them. */
static removal_rectangle fit_rectangle(const removal_surface *r,
                                       const region_request *request) {
  removal_rectangle box = request->rectangle;
  double threshold = 0;
  for (int i = 0; i < request->level_count; i++) {
    threshold = fmax(threshold, joint_threshold(r, request->levels[i]));
  }
  if (isnan(box.N.low)) {
    box.N = abundance_extent(r, threshold);
    box.N.high = isinf(box.N.high) ? far_abundance(r, request) : box.N.high;
    box.N = with_margin(box.N, r->series->total);
  }
  if (isnan(box.p.low)) {
    const objective_2d v = as_objective_2d(r);
    const interval y =
        y_extent(&v, &r->found, threshold, x_extent(&v, &r->found, threshold));
    const double unit = r->series->effort_unit;
    const double low = p_at(r->series, y.low) / unit;
    const double high = p_at(r->series, y.high) / unit;
    box.p = with_margin((interval){low, isinf(high) ? 10 * low : high}, 0);
  }
  return box;
}

static contour trace_along_profile(const removal_surface *r, double far,
                                   contour_request level) {
  const objective_2d v = as_objective_2d(r);
  const removal_series *s = r->series;
  const contour outline = trace_region(&v, &r->found, level, s->total / far);
  for (size_t i = 0; i < outline.count; i++) {
    contour_vertex *vertex = outline.vertices + i;
    vertex->x = s->total / vertex->x;
    vertex->y = p_at(s, vertex->y) / s->effort_unit;
  }
  return outline;
}

static region_outline trace_level(const removal_surface *r,
                                  const region_request *request,
                                  double threshold) {
  const objective_2d v = as_objective_2d(r);
  const contour_request level = {r->found.global.height + threshold,
                                 request->refine, VERTEX_TOLERANCE * threshold,
                                 request->keep_bounds};
  const contour curves =
      request->rectangle.N_cells > 0
          ? trace_rectangle(r, fit_rectangle(r, request), level)
          : trace_along_profile(r, far_abundance(r, request), level);
  return (region_outline){curves, profile_2d(&v, 0) <= level.level};
}

void depletion_region(const removal_series *s, const depletion_options *options,
                      const region_request *request, region_outline *outlines) {
  for (int i = 0; i < request->level_count; i++) {
    outlines[i] = (region_outline){{0, NULL}, false};
  }
  if (s->passes < 2 || s->total == 0) {
    return;
  }
  const removal_surface r = minimise_removals(s, options);
  for (int i = 0; i < request->level_count && r.c_hat.value > 0; i++) {
    outlines[i] =
        trace_level(&r, request, joint_threshold(&r, request->levels[i]));
  }
}

void depletion_profile(const removal_series *s,
                       const depletion_options *options, const double *N,
                       size_t count, double *deviance) {
  const removal_surface r = minimise_removals(s, options);
  const objective_2d v = as_objective_2d(&r);
  for (size_t i = 0; i < count; i++) {
    const double height = profile_2d(&v, fmin(1, s->total / N[i]));
    deviance[i] = (height - r.found.global.height) / r.c_hat.value;
  }
}
