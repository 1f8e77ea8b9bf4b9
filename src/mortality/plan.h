/* An imagined release, with recoveries counted in equal intervals. */
#ifndef SAIHO_MORTALITY_PLAN_H
#define SAIHO_MORTALITY_PLAN_H

#include "inference/monte_carlo.h"
#include "mortality/recoveries.h"

/* The fit knows nothing of the last three. */
typedef struct {
  double fishing; /* F, per interval */
  double natural; /* M, likewise */
  double released;
  int intervals;
  double tag_loss;      /* the chance of it in an interval, below 1 */
  double reporting;     /* the share of the tags caught */
  double heterogeneity; /* in F; see class_value() */
  mortality_options options;
} release_design;

/* Overwrites results for Z, F and M for each replicate. The caller holds R's
 * random number state. Memory comes from R_alloc(). */
void simulate_mortality(const release_design *d, int replicates,
                        replicate_estimate *results);

#endif
