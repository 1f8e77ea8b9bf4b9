#include "depletion_grid.h"

#include <R_ext/Memory.h>
#include <math.h>

/* Above this many entries the table below would cost more than it saves. */
enum { LARGEST_TABLE = 1000000 };

/* A pass adds (r / n - p)^2 / (p q) * n to the chi-square. What depends on the
 * row alone is tabulated, which leaves the nodes with nothing to divide. */
typedef struct {
  double chance;
  double weight; /* 1 / (p q) */
} row_terms;

typedef struct {
  const removal_valley *r;
  size_t rows;
  const double *p;
  const row_terms *table; /* the rows of the first pass, then of the next */
} sheet;

static double height(double N, double p, const void *context) {
  const removal_valley *r = ((const sheet *)context)->r;
  const double uncaught = N - r->series->total;
  const double chance = p * r->series->effort_unit;
  if (uncaught < 0 || chance < 0 || chance > 1) {
    return INFINITY;
  }
  return r->objective->value(r->series, uncaught, chance);
}

/* A row at or beyond the ends of [0, 1] gets NaN: see chisq_column(). */
static const row_terms *tabulate_rows(const sheet *grid) {
  const removal_series *s = grid->r->series;
  row_terms *table =
      (row_terms *)R_alloc((size_t)s->passes * grid->rows, sizeof(row_terms));
  row_terms *next = table;
  for (int i = 0; i < s->passes; i++) {
    for (size_t j = 0; j < grid->rows; j++) {
      const double chance = grid->p[j] * s->effort_unit * s->pass[i].effort;
      const double variance = chance * (1 - chance);
      *next++ = (row_terms){chance, variance > 0 ? 1 / variance : NAN};
    }
  }
  return table;
}

static void chisq_column(double N, double *heights, const void *context) {
  const sheet *grid = context;
  const removal_series *s = grid->r->series;
  const size_t rows = grid->rows;
  for (size_t j = 0; j < rows; j++) {
    heights[j] = N > s->total ? 0 : NAN;
  }
  for (int i = 0; i < s->passes; i++) {
    const row_terms *terms = grid->table + (size_t)i * rows;
    const double present = N - s->total + s->pass[i].to_come;
    const double share = s->pass[i].caught / present;
    for (size_t j = 0; j < rows; j++) {
      const double miss = share - terms[j].chance;
      heights[j] += miss * miss * terms[j].weight * present;
    }
  }
  /* On and beyond the walls, the objective itself has the last word. */
  for (size_t j = 0; j < rows; j++) {
    if (isnan(heights[j])) {
      heights[j] = height(N, grid->p[j], context);
    }
  }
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
  sheet context = {r, box.p_cells + 1, even_nodes(box.p, box.p_cells), NULL};
  contour_grid grid = {.columns = box.N_cells + 1,
                       .rows = context.rows,
                       .x = even_nodes(box.N, box.N_cells),
                       .y = context.p};
  if (r->objective == &removal_chisq &&
      (size_t)r->series->passes * context.rows <= LARGEST_TABLE) {
    context.table = tabulate_rows(&context);
    grid.column_heights = chisq_column;
  }
  return trace_contour((surface){height, &context}, &grid, request);
}
