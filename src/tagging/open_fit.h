/* Maximum likelihood for an open_model, with profile limits. */
#ifndef SAIHO_TAGGING_OPEN_FIT_H
#define SAIHO_TAGGING_OPEN_FIT_H

#include "tagging/estimands.h"
#include "tagging/open_estimate.h"

typedef struct {
  double log_likelihood;
  int rank; /* the parameters that such data can tell apart */
  bool converged;
  const open_estimate *estimates;
  const double
      *covariance; /* of the estimates; meaningless where they are NaN */
  const occasion_chances *chances;
} open_fit;

/* `rise` is that allowed in the deviance, dispersion included; the variances
 * leave the dispersion out. Takes any possible counts, however weak. Memory
 * comes from R_alloc(), and the user may interrupt. */
open_fit fit_open_model(open_model model, double rise);

#endif
