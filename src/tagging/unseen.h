/* The fish alive on an occasion beyond those known to be: the catch, and the
 * marked fish seen again later. The full model predicts their number given all
 * the data, which makes N follow the fish that were really there, and not their
 * long-run average. */
#ifndef SAIHO_TAGGING_UNSEEN_H
#define SAIHO_TAGGING_UNSEEN_H

#include "tagging/open_model.h"

typedef struct {
  int occasion;
  bool with_unmarked;
} unseen_stock;

/* Counting through the marked fish on each occasion, and then all the fish. */
static inline unseen_stock nth_stock(const open_model *m, int k) {
  return (unseen_stock){k % m->occasions, k >= m->occasions};
}

/* The expected number. Adds to `gradient`, unless it is NULL. */
double unseen_fish(const open_model *m, unseen_stock stock, const double *theta,
                   double *gradient);

/* The variance of the real number about that, if `theta` were the truth. */
double unseen_variance(const open_model *m, unseen_stock stock,
                       const double *theta);

#endif
