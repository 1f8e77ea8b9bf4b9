#include "valley.h"

#include <math.h>

/* The floor is scanned on a ladder of odds x / (1 - x): close rungs through the
 * middle, where separate pits occur, then long strides to the wall. That makes
 * 31 rungs, and pits can fall between every other pair at most. A single pit
 * needs only the long strides. */
#define FIRST_ODDS (1.0 / 32)
#define LAST_CLOSE_ODDS 1e3
#define LAST_ODDS 1e10

/* Limits are solved to this fraction of the square root of the rise. */
#define LIMIT_TOLERANCE 1e-10

static double height_at(const valley *v, double x, double y) {
  return v->ground.height(x, y, v->ground.context);
}

double floor_height(const valley *v, double x) {
  return height_at(v, x, v->best_y(x, v->ground.context));
}

/* Pits --------------------------------------------------------------------- */

static void add_pit(pits *found, const valley *v, double x) {
  const double y = v->best_y(x, v->ground.context);
  const pit next = {x, y, height_at(v, x, y)};
  if (found->count == 0 || next.height < found->deepest.height) {
    found->deepest = next;
  }
  found->each[found->count++] = next;
}

pits find_pits(const valley *v) {
  const void *context = v->ground.context;
  pits found = {0};
  sample before = sample_at(v->floor_slope, context, VALLEY_NEAR_ZERO);
  if (!(before.f < 0)) {
    add_pit(&found, v, 0);
  }
  double odds = FIRST_ODDS;
  while (odds < 2 * LAST_ODDS && !(v->single_pit && found.count > 0)) {
    const sample here = sample_at(v->floor_slope, context, odds / (1 + odds));
    if (before.f < 0 && !(here.f < 0)) {
      add_pit(&found, v, find_root(v->floor_slope, context, before, here, 0).x);
    }
    before = here;
    odds *= odds < LAST_CLOSE_ODDS && !v->single_pit ? 1.6 : 10;
  }
  if (before.f < 0) {
    add_pit(&found, v, 1);
  }
  return found;
}

/* Extents ------------------------------------------------------------------ */

/* A walk along one axis, from a low point up to the height base + rise. */
typedef struct climb {
  double (*height)(const struct climb *c, double position);
  const valley *v;
  double base;
  double rise;
  double x; /* of the cut, for a climb within one */
} climb;

static double profile_in_x(const climb *c, double x) {
  return floor_height(c->v, x);
}

static double profile_in_y(const climb *c, double y) {
  return height_at(c->v, c->v->best_x(y, c->v->ground.context), y);
}

static double profile_in_implied_y(const climb *c, double x) {
  return height_at(c->v, x, c->v->implied_y(x, c->v->ground.context));
}

static double within_cut(const climb *c, double y) {
  return height_at(c->v, c->x, y);
}

/* Zero at the limit. The square root straightens the parabola around a pit,
 * which saves the root finder about half its steps. */
static double overshoot(const climb *c, double height) {
  return height <= c->base ? -1 : sqrt((height - c->base) / c->rise) - 1;
}

static double overshoot_at(double position, const void *context) {
  const climb *c = context;
  return overshoot(c, c->height(c, position));
}

static double climb_towards(const climb *c, sample from, double wall) {
  if (!(c->rise > 0)) {
    return from.x;
  }
  if (isinf(c->rise)) {
    return wall;
  }
  const sample end = sample_at(overshoot_at, c, wall);
  if (end.f <= 0) {
    return wall;
  }
  const sample start = {from.x, overshoot(c, from.f)};
  return find_root(overshoot_at, c, start, end, LIMIT_TOLERANCE).x;
}

/* Climbs outwards from the outermost pits that lie within the rise. Beyond
 * them the ground crosses the level only once. */
static interval extent(const valley *v, const pits *found, double rise,
                       bool along_x) {
  const climb c = {along_x ? profile_in_x : profile_in_y, v,
                   found->deepest.height, rise, 0};
  sample first = {along_x ? found->deepest.x : found->deepest.y, c.base};
  sample last = first;
  for (int i = 0; i < found->count; i++) {
    const pit p = found->each[i];
    const sample here = {along_x ? p.x : p.y, p.height};
    if (here.f < c.base + rise) {
      first = here.x < first.x ? here : first;
      last = here.x > last.x ? here : last;
    }
  }
  return (interval){climb_towards(&c, first, 0), climb_towards(&c, last, 1)};
}

interval x_extent(const valley *v, const pits *found, double rise) {
  return extent(v, found, rise, true);
}

interval y_extent(const valley *v, const pits *found, double rise) {
  const pit best = found->deepest;
  /* best_x() has no inverse where it runs along the wall x = 1. */
  if (v->implied_y && best.x < 1 && rise > 0) {
    const climb c = {profile_in_implied_y, v, best.height, rise, 0};
    const double high = climb_towards(&c, (sample){best.x, best.height}, 1);
    if (high < 1) {
      const double low = climb_towards(&c, (sample){best.x, best.height}, 0);
      return (interval){low > 0 ? v->implied_y(low, v->ground.context) : 0,
                        v->implied_y(high, v->ground.context)};
    }
  }
  return extent(v, found, rise, false);
}

interval cut_extent(const valley *v, double x, double rise) {
  const double y = v->best_y(x, v->ground.context);
  const sample lowest = {y, height_at(v, x, y)};
  const climb c = {within_cut, v, lowest.f, rise, x};
  return (interval){climb_towards(&c, lowest, 0), climb_towards(&c, lowest, 1)};
}
