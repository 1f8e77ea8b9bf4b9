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

/* Columns measured between two looks for an interrupt. */
enum { COLUMNS_PER_CHECK = 32 };

typedef struct {
  size_t column;
  size_t row;
} cell;

typedef struct {
  double x;
  double y;
} node;

/* Only a bit is kept of each node's height. The few heights that a crossing
 * needs are cheaper to find again than the rest are to store. */
typedef struct {
  surface ground;
  const contour_grid *grid;
  contour_request request;
  unsigned char *low;     /* for each node, whether it lies below the level */
  unsigned char *pending; /* for each cell, a bit for each side yet to enter */
  contour result;
  size_t piece_start;
  int piece;
} tracer;

static double excess_at(const tracer *t, node at) {
  const double height = t->ground.height(at.x, at.y, t->ground.context);
  return isnan(height) ? INFINITY : height - t->request.level;
}

static size_t index_of(const tracer *t, cell c) {
  return c.column * t->grid->rows + c.row;
}

static node corner_of(const tracer *t, cell c, unsigned corner) {
  corner %= SIDES;
  const size_t column = c.column + (corner == 1 || corner == 2);
  const size_t row = c.row + (corner >= 2);
  return (node){t->grid->x[column],
                t->grid->y[column * t->grid->y_stride + row]};
}

/* A bit for each corner that lies below the level. */
static unsigned low_corners(const unsigned char *left, size_t rows) {
  const unsigned char *right = left + rows;
  return left[0] + 2U * right[0] + 4U * right[1] + 8U * left[1];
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

static node along_edge(const edge *e, double fraction) {
  return (node){e->low.x + fraction * (e->high.x - e->low.x),
                e->low.y + fraction * (e->high.y - e->low.y)};
}

static double excess_along_edge(double fraction, const void *context) {
  const edge *e = context;
  return excess_at(e->t, along_edge(e, fraction));
}

/* The fraction of the edge at which it meets the level, and by how much the
 * level is missed there, as far as is known. */
static sample find_crossing(const edge *e) {
  const sample low = {0, excess_at(e->t, e->low)};
  const sample high = {1, excess_at(e->t, e->high)};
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

static void add_crossing(tracer *t, node low, node high) {
  const edge e = {t, low, high};
  const sample crossing = find_crossing(&e);
  if (t->request.keep_walls || fabs(crossing.f) <= t->request.tolerance) {
    const node at = along_edge(&e, crossing.x);
    append_vertex(t, (contour_vertex){at.x, at.y, t->piece});
  }
}

/* Curves ------------------------------------------------------------------- */

static bool centre_is_low(const tracer *t, cell c) {
  node centre = {0, 0};
  for (unsigned corner = 0; corner < SIDES; corner++) {
    const node at = corner_of(t, c, corner);
    centre.x += at.x / SIDES;
    centre.y += at.y / SIDES;
  }
  return excess_at(t, centre) < 0;
}

/* A cell crossed on all four sides has two ways out. The paper fixes one, which
 * suits its falling banana; the height at the centre settles it for any shape.
 */
static unsigned exit_side(const tracer *t, cell c, unsigned entry) {
  const unsigned low = low_corners(t->low + index_of(t, c), t->grid->rows);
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
    add_crossing(t, corner_of(t, c, entry), corner_of(t, c, entry + 1));
    const unsigned way_out = exit_side(t, c, entry);
    if (on_border(t, c, way_out)) {
      add_crossing(t, corner_of(t, c, way_out + 1), corner_of(t, c, way_out));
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

static void measure_column(const tracer *t, size_t column, double *heights) {
  const contour_grid *grid = t->grid;
  const double x = grid->x[column];
  if (grid->column_heights) {
    grid->column_heights(x, heights, t->ground.context);
    return;
  }
  const double *y = grid->y + column * grid->y_stride;
  for (size_t row = 0; row < grid->rows; row++) {
    heights[row] = t->ground.height(x, y[row], t->ground.context);
  }
}

static void mark_low_nodes(tracer *t) {
  const size_t rows = t->grid->rows;
  const double level = t->request.level;
  double *heights = (double *)R_alloc(rows, sizeof(double));
  for (size_t column = 0; column < t->grid->columns; column++) {
    if (column % COLUMNS_PER_CHECK == 0) {
      R_CheckUserInterrupt();
    }
    measure_column(t, column, heights);
    unsigned char *low = t->low + column * rows;
    for (size_t row = 0; row < rows; row++) {
      low[row] = heights[row] < level;
    }
  }
}

/* Marks the sides by which curves enter, and counts the cells that have any. */
static size_t mark_entries(tracer *t) {
  const size_t rows = t->grid->rows;
  size_t count = 0;
  for (size_t column = 0; column + 1 < t->grid->columns; column++) {
    const unsigned char *low = t->low + column * rows;
    unsigned char *pending = t->pending + column * rows;
    for (size_t row = 0; row + 1 < rows; row++) {
      const unsigned corners = low_corners(low + row, rows);
      if (corners != 0 && corners != ALL_CORNERS) {
        pending[row] = (unsigned char)sides_leaving(corners);
        count++;
      }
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
  t.low = (unsigned char *)R_alloc(nodes, 1);
  t.pending = memset(R_alloc(nodes, 1), 0, nodes);
  mark_low_nodes(&t);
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
