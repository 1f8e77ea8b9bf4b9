/* The fish alive on an occasion beyond those known to be: the catch, and the
 * marked fish seen again later. The full model predicts their number given all
 * the data, which makes N follow the fish that were really there, and not their
 * long-run average. */
#ifndef SAIHO_TAGGING_UNSEEN_H
#define SAIHO_TAGGING_UNSEEN_H

#include "tagging/likelihood.h"

typedef struct {
  int occasion;
  bool with_unmarked;
} unseen_stock;

/* The expected number. Adds to `gradient`, unless it is NULL. */
double unseen_fish(const open_model *m, unseen_stock stock, const double *theta,
                   double *gradient);

/* The variance of the real number about that, if `theta` were the truth. */
double unseen_variance(const open_model *m, unseen_stock stock,
                       const double *theta);

#endif
