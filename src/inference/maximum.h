/* The maximum of a likelihood, and the observed information there. */
#ifndef SAIHO_INFERENCE_MAXIMUM_H
#define SAIHO_INFERENCE_MAXIMUM_H

#include "numerics/bfgs.h"
#include "numerics/matrix.h"

/* Where a search begins. Each search leaves it where it ended, for the next. */
typedef struct {
  double *theta;
  /* It has no matrix if Newton's method is as quick, in a small model. */
  inverse_hessian inverse;
} warm_start;

typedef struct {
  objective problem; /* the negative log-likelihood */
  double *theta;
  minimum found;
  /* With each parameter that is on a bound held there. */
  spectrum information;
  /* The same, but holding only those that the likelihood presses against it. */
  spectrum curvature;
  /* Further searches use this in place of the problem, and begin at its
   * minimum. It adds a slight ridge penalty on unbounded parameters. A logit
   * would otherwise run off to where no slope can bring it back. */
  objective shrunk;
  warm_start origin;
} maximum;

/* The highest of the maxima reached from `count` starts, which lie end to end.
 * Memory, here and below, comes from R_alloc(), and the user may interrupt. */
maximum find_maximum(objective problem, const double *starts, int count);

/* A copy of its origin. */
warm_start start_from(const maximum *best);

/* For a problem that differs little from the last. */
minimum minimise_from(warm_start *start, const objective *problem);

#endif
