/* Fish whose logits of capture differ by a normal amount: the Rasch model. The
 * integral over fish is by the trapezoidal rule, which for so smooth a function
 * is exact to rounding. */
#ifndef SAIHO_CLOSED_LOGIT_NORMAL_H
#define SAIHO_CLOSED_LOGIT_NORMAL_H

#include "closed/otis_model.h"

typedef struct {
  int count;
  const double *shift; /* of every logit */
  const double *weight;
} fish_classes;

/* A single class, if the variance is zero. Memory comes from R_alloc(). */
fish_classes normal_classes(double variance, int occasions);

/* The log-likelihood of the histories, `unseen` of which are empty. `theta` and
 * `gradient` begin at the logits. It adds to the gradient, and overwrites
 * `per_unseen` with the derivative in `unseen`. */
double logit_normal_histories(const otis_model *m, double unseen,
                              const double *theta, double *gradient,
                              double *per_unseen);

#endif
