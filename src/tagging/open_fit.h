/* Maximum likelihood for an open_model, with profile limits. */
#ifndef SAIHO_TAGGING_OPEN_FIT_H
#define SAIHO_TAGGING_OPEN_FIT_H

#include "inference/likelihood.h"
#include "tagging/estimands.h"
#include "tagging/open_estimate.h"

typedef struct {
  likelihood_fit likelihood;
  int count;
  const open_estimate *estimates;  /* of open_estimands() */
  const occasion_chances *chances; /* for each occasion of each group */
} open_fit;

/* See fit_likelihood(). It sets the model's `entry_unit` and `scratch`. */
open_fit fit_open_model(open_model *m, const open_request *request,
                        double threshold, progress reporter);

#endif
