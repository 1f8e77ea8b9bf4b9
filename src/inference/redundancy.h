/* Parameter redundancy: the directions in which no expected value changes, such
 * as the last survival against the last capture. They are the null space of
 * the derivative matrix of an exhaustive summary. */
#ifndef SAIHO_INFERENCE_REDUNDANCY_H
#define SAIHO_INFERENCE_REDUNDANCY_H

#include "inference/estimand.h"
#include "numerics/matrix.h"

/* All that the data can show of the parameters. Left empty, it says that no
 * parameter can be redundant. */
typedef struct {
  size_t count;
  /* Overwrites `count` values, given the likelihood's context. */
  void (*values)(const double *theta, double *values, const void *context);
  /* A point inside the bounds at which nothing agrees by accident, so that the
   * answer reflects the design and not the luck. */
  const double *typical;
} exhaustive_summary;

typedef struct {
  const objective *problem;
  const double *typical;
  spectrum directions; /* its rank counts the estimable parameters */
} redundancy;

/* The result points to `problem`. Memory comes from R_alloc(). */
redundancy find_redundancy(const objective *problem,
                           exhaustive_summary summary);

/* CONSTANT is fixed by the model. The last two depend on the data, and are for
 * fit_likelihood() to find. */
typedef enum {
  ESTIMABLE,
  CONSTANT,
  CONFOUNDED,
  ON_BOUNDARY,
  UNDETERMINED
} estimability;

estimability estimability_of(const redundancy *r, const estimand *e);

#endif
