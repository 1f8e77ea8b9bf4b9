/* An imagined removal survey of equal passes. */
#ifndef SAIHO_DEPLETION_PLAN_H
#define SAIHO_DEPLETION_PLAN_H

#include "depletion/depletion.h"
#include "inference/monte_carlo.h"

typedef struct {
  double N;
  double p; /* on the first pass */
  int passes;
  double heterogeneity; /* see class_value() */
  double wariness;      /* the share by which p falls at each pass */
  depletion_options options;
} depletion_design;

/* Overwrites a result for N for each replicate. The caller holds R's random
 * number state. Memory comes from R_alloc(). */
void simulate_depletion(const depletion_design *d, int replicates,
                        replicate_estimate *results);

#endif
