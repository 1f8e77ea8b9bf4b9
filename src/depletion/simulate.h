/* Random removal surveys. */
#ifndef SAIHO_DEPLETION_SIMULATE_H
#define SAIHO_DEPLETION_SIMULATE_H

#include <stdbool.h>

typedef struct {
  double N;          /* finite; rounded to whole fish for counts */
  double dispersion; /* the variance of a catch over the binomial's */
  bool counts;
} removal_truth;

/* Overwrites caught[i] with a draw for the pass whose capture probability is
 * chance[i], in [0, 1]. Counts are binomial, or beta-binomial if the dispersion
 * is above 1; a weight is a beta-distributed share of the stock. The caller
 * brackets this with GetRNGstate() and PutRNGstate(). */
void simulate_removals(removal_truth truth, const double *chance, int passes,
                       double *caught);

#endif
