/* The glue that every family's planning shares. */
#ifndef SAIHO_R_PLAN_H
#define SAIHO_R_PLAN_H

#include "r_glue.h"
#include "trial.h"

typedef struct {
  int replicates;
  R_xlen_t count;
  trial_result *results;
} trials;

/* Reads `replicates`, makes room for `each` results from every one, and takes
 * R's random number state. */
trials begin_trials(SEXP design, int each);

/* Gives the state back. Unprotected: list(truth, estimate, variance, low,
 * high). */
SEXP end_trials(trials t);

#endif
