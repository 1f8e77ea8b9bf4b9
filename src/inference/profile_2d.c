#include "inference/profile_2d.h"

#include <math.h>

/* The profile is scanned on a grid of odds x / (1 - x): fine through the
 * middle, where separate minima occur, and then coarse to the edge. That makes
 * 31 points, and minima can fall between every other pair at most. A unimodal
 * profile needs only the coarse grid, and starts it where most estimates lie.
 */
#define FIRST_ODDS (1.0 / 32)
#define FIRST_UNIMODAL_ODDS 2
#define LAST_CLOSE_ODDS 1e3
#define LAST_ODDS 1e10

/* Limits are solved to this fraction of the square root of the threshold. */
#define LIMIT_TOLERANCE 1e-8

static double height_at(const objective_2d *v, double x, double y) {
  return v->function.height(x, y, v->function.context);
}

double profile_2d(const objective_2d *v, double x) {
  return height_at(v, x, v->best_y(x, v->function.context));
}

/* Minima ------------------------------------------------------------------- */

static void add_minimum(local_minima *found, const objective_2d *v, double x) {
  const double y = v->best_y(x, v->function.context);
  const local_minimum next = {x, y, height_at(v, x, y)};
  if (found->count == 0 || next.height < found->global.height) {
    found->global = next;
  }
  found->each[found->count++] = next;
}

local_minima find_minima(const objective_2d *v) {
  const void *context = v->function.context;
  local_minima found = {0};
  sample before = sample_at(v->profile_slope, context, LEAST_X);
  if (!(before.f < 0)) {
    add_minimum(&found, v, 0);
  }
  double odds = v->unimodal ? FIRST_UNIMODAL_ODDS : FIRST_ODDS;
  while (odds < 2 * LAST_ODDS && !(v->unimodal && found.count > 0)) {
    const sample here = sample_at(v->profile_slope, context, odds / (1 + odds));
    if (before.f < 0 && !(here.f < 0)) {
      add_minimum(&found, v,
                  find_root(v->profile_slope, context, before, here, 0).x);
    }
    before = here;
    odds *= odds < LAST_CLOSE_ODDS && !v->unimodal ? 1.6 : 10;
  }
  if (before.f < 0) {
    add_minimum(&found, v, 1);
  }
  return found;
}

/* Extents ------------------------------------------------------------------ */

/* A search along one axis, from a low point up to the height base + threshold.
 */
typedef struct limit_search {
  double (*height)(const struct limit_search *c, double position);
  const objective_2d *v;
  double base;
  double threshold;
  double x; /* of the cut, for a search within one */
} limit_search;

static double profile_in_x(const limit_search *c, double x) {
  return profile_2d(c->v, x);
}

static double profile_in_y(const limit_search *c, double y) {
  return height_at(c->v, c->v->best_x(y, c->v->function.context), y);
}

static double profile_in_implied_y(const limit_search *c, double x) {
  return height_at(c->v, x, c->v->implied_y(x, c->v->function.context));
}

static double within_cut(const limit_search *c, double y) {
  return height_at(c->v, c->x, y);
}

/* Zero at the limit. The square root straightens the parabola around a minimum,
 * which saves the root finder about half its steps. */
static double overshoot(const limit_search *c, double height) {
  return height <= c->base ? -1 : sqrt((height - c->base) / c->threshold) - 1;
}

static double overshoot_at(double position, const void *context) {
  const limit_search *c = context;
  return overshoot(c, c->height(c, position));
}

static double limit_towards(const limit_search *c, sample from, double bound) {
  if (!(c->threshold > 0)) {
    return from.x;
  }
  if (isinf(c->threshold)) {
    return bound;
  }
  const sample end = sample_at(overshoot_at, c, bound);
  if (end.f <= 0) {
    return bound;
  }
  const sample start = {from.x, overshoot(c, from.f)};
  return find_root(overshoot_at, c, start, end, LIMIT_TOLERANCE).x;
}

/* Searches outwards from the outermost minima that lie within the threshold.
 * Beyond them the profile crosses the level only once. */
static interval extent(const objective_2d *v, const local_minima *found,
                       double threshold, bool along_x) {
  const limit_search c = {along_x ? profile_in_x : profile_in_y, v,
                          found->global.height, threshold, 0};
  sample first = {along_x ? found->global.x : found->global.y, c.base};
  sample last = first;
  for (int i = 0; i < found->count; i++) {
    const local_minimum p = found->each[i];
    const sample here = {along_x ? p.x : p.y, p.height};
    if (here.f < c.base + threshold) {
      first = here.x < first.x ? here : first;
      last = here.x > last.x ? here : last;
    }
  }
  return (interval){limit_towards(&c, first, 0), limit_towards(&c, last, 1)};
}

interval x_extent(const objective_2d *v, const local_minima *found,
                  double threshold) {
  return extent(v, found, threshold, true);
}

interval y_extent(const objective_2d *v, const local_minima *found,
                  double threshold, interval x) {
  const local_minimum best = found->global;
  /* best_x() has no inverse where it runs along the edge x = 1. */
  if (v->implied_y && best.x < 1 && threshold > 0) {
    const limit_search c = {profile_in_implied_y, v, best.height, threshold, 0};
    const double high =
        limit_towards(&c, (sample){best.x, best.height}, x.high);
    if (high < 1) {
      const double low =
          limit_towards(&c, (sample){best.x, best.height}, x.low);
      return (interval){low > 0 ? v->implied_y(low, v->function.context) : 0,
                        v->implied_y(high, v->function.context)};
    }
  }
  return extent(v, found, threshold, false);
}

interval cut_extent(const objective_2d *v, double x, double threshold) {
  const double y = v->best_y(x, v->function.context);
  const sample lowest = {y, height_at(v, x, y)};
  const limit_search c = {within_cut, v, lowest.f, threshold, x};
  return (interval){limit_towards(&c, lowest, 0), limit_towards(&c, lowest, 1)};
}
