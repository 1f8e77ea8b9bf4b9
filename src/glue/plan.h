/* The glue that every family's planning shares. */
#ifndef SAIHO_GLUE_PLAN_H
#define SAIHO_GLUE_PLAN_H

#include "glue/glue.h"
#include "inference/monte_carlo.h"

typedef struct {
  int replicates;
  R_xlen_t count;
  replicate_estimate *results;
} simulation;

/* Reads `replicates`, makes room for `each` results from every one, and takes
 * R's random number state. */
simulation begin_simulation(SEXP design, int each);

/* Gives the state back. Unprotected: list(truth, estimate, variance, low,
 * high). */
SEXP end_simulation(simulation t);

#endif
