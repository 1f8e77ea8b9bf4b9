/* The glue that the mortality and sighting families share. Each supplies how to
 * fit one of its groups; the looping and the results are the same. */
#ifndef SAIHO_GLUE_DECAY_H
#define SAIHO_GLUE_DECAY_H

#include "glue/glue.h"
#include "mortality/decay.h"

/* The rows of all groups, end to end. */
typedef struct {
  R_xlen_t groups;
  R_xlen_t rows;
  const int *size;
  const int *counts;
  const double *count;
  const double *released;
} decay_data;

/* Reads the elements of those names. */
decay_data list_decay_data(SEXP list);

typedef struct {
  decay_data data;
  /* Fits the group whose rows begin at `row`, with memory from R_alloc(). */
  decay_fit (*fit)(R_xlen_t group, R_xlen_t row, double *expected,
                   const void *context);
  region_outline (*region)(const decay_fit *fit, pair_request request);
  const void *context;
} decay_family;

/* Unprotected. If `request` is NULL: `groups`, a table with a row for each
 * group, and the `expected` count of each row.
 * Otherwise `curves` and `unbounded`, for each group and each of its `levels`.
 */
SEXP fit_decay_groups(const decay_family *family, SEXP request);

#endif
