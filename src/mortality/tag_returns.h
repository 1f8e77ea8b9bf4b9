/* The fit of a tag_returns_model. */
#ifndef SAIHO_MORTALITY_TAG_RETURNS_H
#define SAIHO_MORTALITY_TAG_RETURNS_H

#include "inference/dispersion.h"
#include "inference/likelihood.h"
#include "mortality/tag_returns_model.h"

typedef struct {
  /* Its estimands are the levels of S and then of f; or else Hoenig's
   * parameters in their order, with F at an effort of 1. */
  likelihood_fit likelihood;
  int count;
  fit_test test;
  dispersion c_hat;
} tag_returns_fit;

/* Takes any possible counts, however weak. It completes `m`, and overwrites the
 * `expected` count of each cell. The variances leave the dispersion out. Memory
 * comes from R_alloc(). */
tag_returns_fit fit_tag_returns(tag_returns_model *m,
                                dispersion_request scaling, double level,
                                double *expected, progress reporter);

#endif
