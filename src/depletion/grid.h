/* The paper's rectangular grid over N and p, both in the user's units. */
#ifndef SAIHO_DEPLETION_GRID_H
#define SAIHO_DEPLETION_GRID_H

#include "depletion/surface.h"

typedef struct {
  interval N;
  interval p;
  size_t N_cells;
  size_t p_cells;
} removal_rectangle;

/* The rectangle needs at least one cell. It may reach beyond the possible N and
 * p. Memory comes from R_alloc(). */
contour trace_rectangle(const removal_surface *r, removal_rectangle box,
                        contour_request request);

#endif
