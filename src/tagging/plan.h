/* An imagined tagging study of a steady population. */
#ifndef SAIHO_TAGGING_PLAN_H
#define SAIHO_TAGGING_PLAN_H

#include "inference/monte_carlo.h"
#include "tagging/jolly_seber.h"

typedef struct {
  double N; /* recruits replace the losses, on average */
  double survival;
  double p;
  int occasions;        /* at least 3 */
  double release_share; /* of the catch; the rest are kept */
  double tag_loss;      /* the chance, from one occasion to the next */
  double heterogeneity; /* see class_value() */
  jolly_seber_options options;
} tagging_design;

/* Overwrites 2 * (occasions - 2) results for each replicate: N on each occasion
 * but the first and last, then each survival that can be estimated. The truth
 * for N is the number then alive. The caller holds R's random number state.
 * Memory comes from R_alloc(). */
void simulate_jolly_seber(const tagging_design *d, int replicates,
                          replicate_estimate *results);

#endif
