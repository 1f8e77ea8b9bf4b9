/* The outline of a confidence region, traced on a grid that bends with it.
 *
 * On a rectangular grid a thin, curved region slips between the nodes, and
 * comes out jagged and broken. Here each column of nodes spans just the
 * region's width at its own x, and the middle row runs along the profile.
 * Counted in rows and columns the region is a round blob, however thin it
 * really is. */
#ifndef SAIHO_INFERENCE_REGION_H
#define SAIHO_INFERENCE_REGION_H

#include "inference/profile_2d.h"

/* A vertex is on the level if within this fraction of the region's depth. */
#define VERTEX_TOLERANCE 1e-8

/* Traces the request's level, which must lie above the global minimum. A region
 * that reaches x = 0 is left open, and drawn at least as far as `cut_off`,
 * which lies in (0, 1/2]. Against any other edge it is closed. */
contour trace_region(const objective_2d *v, const local_minima *found,
                     contour_request request, double cut_off);

#endif
