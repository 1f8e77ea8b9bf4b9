#include "contour.h"

#include "solve.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>
#include <string.h>

/* A cell's corners are numbered anticlockwise from the bottom left, and side s
 * runs from corner s to corner s + 1: bottom, right, top, left. */
enum { BOTTOM, RIGHT, TOP, LEFT, SIDES };
enum { ALL_CORNERS = 0xF, ONE_DIAGONAL = 0x5, OTHER_DIAGONAL = 0xA };

typedef struct {
  size_t column;
  size_t row;
} cell;

typedef struct {
  double x;
  double y;
  double excess; /* height above the level */
} node;

typedef struct {
  surface ground;
  const contour_grid *grid;
  contour_request request;
  double *excess;         /* for each node */
  unsigned char *pending; /* for each cell, a bit for each side yet to enter */
  contour result;
  size_t piece_start;
  int piece;
} tracer;

static double excess_at(const tracer *t, double x, double y) {
  return t->ground.height(x, y, t->ground.context) - t->request.level;
}

static size_t index_of(const tracer *t, cell c) {
  return c.column * t->grid->rows + c.row;
}

static node corner_of(const tracer *t, cell c, unsigned corner) {
  corner %= SIDES;
  const cell at = {c.column + (corner == 1 || corner == 2),
                   c.row + (corner >= 2)};
  return (node){t->grid->x[at.column],
                t->grid->y[at.column * t->grid->y_stride + at.row],
                t->excess[index_of(t, at)]};
}

/* A bit for each corner that lies below the level. */
static unsigned low_corners(const tracer *t, cell c) {
  const double *left = t->excess + index_of(t, c);
  const double *right = left + t->grid->rows;
  return (left[0] < 0 ? 1U : 0U) | (right[0] < 0 ? 2U : 0U) |
         (right[1] < 0 ? 4U : 0U) | (left[1] < 0 ? 8U : 0U);
}

/* A bit for each side that runs from a corner in the set to one outside it.
 * For the low corners, these are the sides by which a curve enters. */
static unsigned sides_leaving(unsigned corners) {
  const unsigned next = (corners >> 1U) | (corners << 3U);
  return corners & ~next & ALL_CORNERS;
}

/* Crossings ---------------------------------------------------------------- */

typedef struct {
  const tracer *t;
  node low;
  node high;
} edge;

static contour_vertex along_edge(const edge *e, double fraction) {
  return (contour_vertex){e->low.x + fraction * (e->high.x - e->low.x),
                          e->low.y + fraction * (e->high.y - e->low.y),
                          e->t->piece};
}

static double excess_along_edge(double fraction, const void *context) {
  const edge *e = context;
  const contour_vertex at = along_edge(e, fraction);
  return excess_at(e->t, at.x, at.y);
}

/* The fraction of the edge at which it meets the level, and by how much the
 * level is missed there, as far as is known. */
static sample find_crossing(const edge *e) {
  const sample low = {0, e->low.excess};
  const sample high = {1, isnan(e->high.excess) ? INFINITY : e->high.excess};
  if (e->t->request.refine) {
    return find_root(excess_along_edge, e, low, high,
                     e->t->request.tolerance / 100);
  }
  return isinf(high.f) ? low : (sample){low.f / (low.f - high.f), 0};
}

/* A curve through a node crosses several edges at that one point. */
static void append_vertex(tracer *t, contour_vertex vertex) {
  contour_vertex *end = t->result.vertices + t->result.count;
  if (t->result.count == t->piece_start || end[-1].x != vertex.x ||
      end[-1].y != vertex.y) {
    *end = vertex;
    t->result.count++;
  }
}

static void add_crossing(tracer *t, cell c, unsigned side) {
  const node from = corner_of(t, c, side);
  const node to = corner_of(t, c, side + 1);
  const edge e = from.excess < 0 ? (edge){t, from, to} : (edge){t, to, from};
  const sample crossing = find_crossing(&e);
  if (t->request.keep_walls || fabs(crossing.f) <= t->request.tolerance) {
    append_vertex(t, along_edge(&e, crossing.x));
  }
}

/* Curves ------------------------------------------------------------------- */

static bool centre_is_low(const tracer *t, cell c) {
  double x = 0;
  double y = 0;
  for (unsigned corner = 0; corner < SIDES; corner++) {
    const node n = corner_of(t, c, corner);
    x += n.x / SIDES;
    y += n.y / SIDES;
  }
  return excess_at(t, x, y) < 0;
}

/* A cell crossed on all four sides has two ways out. The paper fixes one, which
 * suits its falling banana; the height at the centre settles it for any shape.
 */
static unsigned exit_side(const tracer *t, cell c, unsigned entry) {
  const unsigned low = low_corners(t, c);
  if (low == ONE_DIAGONAL || low == OTHER_DIAGONAL) {
    return (entry + (centre_is_low(t, c) ? 1U : 3U)) % SIDES;
  }
  const unsigned exits = sides_leaving(~low & ALL_CORNERS);
  unsigned side = 0;
  while (!(exits & (1U << side))) {
    side++;
  }
  return side;
}

static bool on_border(const tracer *t, cell c, unsigned side) {
  return (side == BOTTOM && c.row == 0) || (side == LEFT && c.column == 0) ||
         (side == TOP && c.row + 2 == t->grid->rows) ||
         (side == RIGHT && c.column + 2 == t->grid->columns);
}

static cell neighbour(cell c, unsigned side) {
  return (cell){c.column + (side == RIGHT) - (side == LEFT),
                c.row + (side == TOP) - (side == BOTTOM)};
}

/* Follows one curve, and tells whether it came back to its start. */
static bool follow_curve(tracer *t, cell c, unsigned entry) {
  while (t->pending[index_of(t, c)] & (1U << entry)) {
    t->pending[index_of(t, c)] &= (unsigned char)~(1U << entry);
    add_crossing(t, c, entry);
    const unsigned way_out = exit_side(t, c, entry);
    if (on_border(t, c, way_out)) {
      add_crossing(t, c, way_out);
      return false;
    }
    c = neighbour(c, way_out);
    entry = (way_out + 2) % SIDES;
  }
  return true;
}

static void trace_piece(tracer *t, cell c, unsigned entry) {
  t->piece_start = t->result.count;
  const bool closed = follow_curve(t, c, entry);
  if (t->result.count - t->piece_start < 2) {
    t->result.count = t->piece_start; /* a lone point is no curve */
    return;
  }
  if (closed) {
    append_vertex(t, t->result.vertices[t->piece_start]);
  }
  t->piece++;
}

static void trace_pieces(tracer *t, const cell *cells, size_t count,
                         bool from_border) {
  for (size_t i = 0; i < count; i++) {
    for (unsigned side = 0; side < SIDES; side++) {
      if ((t->pending[index_of(t, cells[i])] & (1U << side)) &&
          on_border(t, cells[i], side) == from_border) {
        trace_piece(t, cells[i], side);
      }
    }
  }
}

/* The grid ----------------------------------------------------------------- */

static void measure_nodes(tracer *t) {
  const contour_grid *grid = t->grid;
  for (size_t i = 0; i < grid->columns; i++) {
    R_CheckUserInterrupt();
    for (size_t j = 0; j < grid->rows; j++) {
      t->excess[i * grid->rows + j] =
          excess_at(t, grid->x[i], grid->y[i * grid->y_stride + j]);
    }
  }
}

/* Marks the sides by which curves enter, and counts the cells that have any. */
static size_t mark_entries(tracer *t) {
  size_t count = 0;
  for (cell c = {0, 0}; c.column + 1 < t->grid->columns; c.column++) {
    for (c.row = 0; c.row + 1 < t->grid->rows; c.row++) {
      const unsigned entries = sides_leaving(low_corners(t, c));
      t->pending[index_of(t, c)] = (unsigned char)entries;
      count += entries != 0;
    }
  }
  return count;
}

static const cell *crossed_cells(const tracer *t, size_t count) {
  cell *cells = (cell *)R_alloc(count, sizeof(cell));
  for (size_t i = 0, found = 0; found < count; i++) {
    if (t->pending[i]) {
      cells[found++] = (cell){i / t->grid->rows, i % t->grid->rows};
    }
  }
  return cells;
}

contour trace_contour(surface ground, const contour_grid *grid,
                      contour_request request) {
  const size_t nodes = grid->columns * grid->rows;
  tracer t = {.ground = ground, .grid = grid, .request = request, .piece = 1};
  t.excess = (double *)R_alloc(nodes, sizeof(double));
  t.pending = memset(R_alloc(nodes, 1), 0, nodes);
  measure_nodes(&t);
  const size_t count = mark_entries(&t);
  const cell *cells = crossed_cells(&t, count);
  /* A cell holds at most two segments, each with two ends. */
  t.result.vertices =
      (contour_vertex *)R_alloc(4 * count, sizeof(contour_vertex));
  /* Open curves go first, so that none is picked up halfway along. */
  trace_pieces(&t, cells, count, true);
  trace_pieces(&t, cells, count, false);
  return t.result;
}
