#include "numerics/contour.h"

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

typedef struct {
  size_t first;
  size_t end; /* one past the last */
} row_range;

/* Only a bit is kept of each node's height. The few heights that a crossing
 * needs are cheaper to find again than the rest are to store. */
typedef struct {
  surface function;
  const contour_grid *grid;
  contour_request request;
  unsigned char *low;     /* for each node, whether it lies below the level */
  unsigned char *pending; /* for each cell, a bit for each side yet to enter */
  row_range *low_rows; /* for each column, rows that hold all its low nodes */
  contour result;
  size_t piece_start;
  int piece;
} tracer;

static double excess_at(const tracer *t, node at) {
  const double height = t->function.height(at.x, at.y, t->function.context);
  return isnan(height) ? INFINITY : height - t->request.level;
}

static size_t index_of(const tracer *t, cell c) {
  return c.column * t->grid->rows + c.row;
}

static node node_at(const tracer *t, size_t column, size_t row) {
  return (node){t->grid->x[column],
                t->grid->y[column * t->grid->y_stride + row]};
}

static node corner_of(const tracer *t, cell c, unsigned corner) {
  corner %= SIDES;
  return node_at(t, c.column + (corner == 1 || corner == 2),
                 c.row + (corner >= 2));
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
  if (t->request.keep_bounds || fabs(crossing.f) <= t->request.tolerance) {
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

/* A cell crossed on all four sides has two ways out. Akamine fixes one, which
 * suits a thin region that slopes down; the height at the centre settles it for
 * any shape.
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

/* Bisects for the first row that is past a column's low nodes, if `past`, or
 * else the first that is not short of them. */
static size_t end_of_low_run(const tracer *t, size_t column, double lowest_y,
                             bool past) {
  row_range left = {0, t->grid->rows};
  while (left.first < left.end) {
    const size_t row = (left.first + left.end) / 2;
    const node at = node_at(t, column, row);
    const bool beyond = past ? at.y >= lowest_y && excess_at(t, at) >= 0
                             : at.y >= lowest_y || excess_at(t, at) < 0;
    left =
        beyond ? (row_range){left.first, row} : (row_range){row + 1, left.end};
  }
  return left.first;
}

/* Returns rows that hold all the low nodes. */
static row_range mark_low_nodes(tracer *t, size_t column) {
  const contour_grid *grid = t->grid;
  unsigned char *low = t->low + column * grid->rows;
  if (!grid->lowest_y) {
    for (size_t row = 0; row < grid->rows; row++) {
      low[row] = excess_at(t, node_at(t, column, row)) < 0;
    }
    return (row_range){0, grid->rows};
  }
  const double y = grid->lowest_y(grid->x[column], t->function.context);
  const row_range run = {end_of_low_run(t, column, y, false),
                         end_of_low_run(t, column, y, true)};
  memset(low + run.first, 1, run.end - run.first);
  return run;
}

/* Marks the sides by which curves enter, and counts the cells that have any. It
 * lists those cells too, if given somewhere to put them. */
static size_t mark_entries(tracer *t, cell *cells) {
  const size_t rows = t->grid->rows;
  size_t count = 0;
  for (size_t column = 0; column + 1 < t->grid->columns; column++) {
    const row_range a = t->low_rows[column];
    const row_range b = t->low_rows[column + 1];
    const size_t first = a.first < b.first ? a.first : b.first;
    const size_t end = a.end > b.end ? a.end : b.end;
    for (cell c = {column, first - (first > 0)}; c.row < end - (end == rows);
         c.row++) {
      const unsigned sides =
          sides_leaving(low_corners(t->low + index_of(t, c), rows));
      t->pending[index_of(t, c)] = (unsigned char)sides;
      if (sides && cells) {
        cells[count] = c;
      }
      count += sides != 0;
    }
  }
  return count;
}

static unsigned char *cleared_bytes(size_t count) {
  return memset(R_alloc(count, 1), 0, count);
}

contour trace_contour(surface function, const contour_grid *grid,
                      contour_request request) {
  const size_t nodes = grid->columns * grid->rows;
  tracer t = {
      .function = function, .grid = grid, .request = request, .piece = 1};
  t.low = cleared_bytes(nodes);
  t.pending = cleared_bytes(nodes);
  t.low_rows = (row_range *)R_alloc(grid->columns, sizeof(row_range));
  for (size_t column = 0; column < grid->columns; column++) {
    if (column % COLUMNS_PER_CHECK == 0) {
      R_CheckUserInterrupt();
    }
    t.low_rows[column] = mark_low_nodes(&t, column);
  }
  const size_t count = mark_entries(&t, NULL);
  cell *cells = (cell *)R_alloc(count, sizeof(cell));
  mark_entries(&t, cells);
  /* A cell holds at most two segments, each with two ends. */
  t.result.vertices =
      (contour_vertex *)R_alloc(4 * count, sizeof(contour_vertex));
  /* Open curves go first, so that none is picked up halfway along. */
  trace_pieces(&t, cells, count, true);
  trace_pieces(&t, cells, count, false);
  return t.result;
}
