/* Finding an open_model's maximum, and which directions it leaves unknown. */
#ifndef SAIHO_TAGGING_STARTING_VALUES_H
#define SAIHO_TAGGING_STARTING_VALUES_H

#include "numerics/matrix.h"
#include "tagging/likelihood.h"

/* All memory comes from R_alloc(). */
typedef struct {
  objective problem; /* points to the model */
  double *theta;
  minimum found;
} open_maximum;

/* Needs no starting values. Sets the model's `entry_unit` and scratch. */
open_maximum find_open_maximum(open_model *model);

/* The null space is the directions in which no expected count changes, such as
 * the last survival against the last capture. It is found at `typical`, a point
 * inside the bounds, so that it reflects the design and not the luck. */
typedef struct {
  const double *typical;
  spectrum directions;
} open_structure;

open_structure find_open_structure(const open_model *model,
                                   const objective *problem);

#endif
