/* All that a likelihood gives: its maximum, the parameters that cannot be
 * estimated, and for any estimands their covariance and profile limits. */
#ifndef SAIHO_INFERENCE_LIKELIHOOD_H
#define SAIHO_INFERENCE_LIKELIHOOD_H

#include "inference/estimate.h"
#include "inference/progress.h"
#include "inference/redundancy.h"

typedef struct {
  objective problem;    /* the negative log-likelihood */
  const double *starts; /* end to end */
  int start_count;
  exhaustive_summary summary;
  const estimand *estimands;
  int estimand_count;
} likelihood_model;

/* The arrays run over the estimands. */
typedef struct {
  const double *theta;
  spectrum information;
  double log_likelihood;
  int rank; /* the parameters that such data can tell apart */
  bool converged;
  /* An estimate ON_BOUNDARY has no variance, an UNDETERMINED one has only
   * limits, and a CONFOUNDED one has nothing. */
  estimate *estimates;
  estimability *estimability;
  /* Whether the profile has barely moved, against the threshold, at infinity.
   */
  bool *flat_to_infinity;
  /* By the delta method. Meaningless where a variance is NaN. */
  double *covariance;
} likelihood_fit;

/* If the likelihood is `costly`, a precise logit takes Wald's limits.
 *
 * `threshold` is that allowed in the deviance, dispersion included; the
 * variances leave the dispersion out. The `reporter` may be empty. Takes any
 * data, however weak. Memory comes from R_alloc(), and the user may interrupt.
 */
likelihood_fit fit_likelihood(const likelihood_model *model, double threshold,
                              progress reporter);

#endif
