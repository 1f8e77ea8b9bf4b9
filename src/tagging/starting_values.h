/* Points from which to study the likelihood of an open_model. */
#ifndef SAIHO_TAGGING_STARTING_VALUES_H
#define SAIHO_TAGGING_STARTING_VALUES_H

#include "tagging/open_model.h"

/* Sparse data can have several maxima, and the more so with a design. */
int start_count(const open_model *m);

/* That many starts, end to end. Sets the model's `entry_unit` to suit the
 * first. Memory, here and below, comes from R_alloc(). */
const double *starting_values(open_model *m);

/* For an exhaustive_summary. */
const double *typical_point(const open_model *m);

#endif
