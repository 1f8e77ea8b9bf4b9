/* Estimates of mortality from the recoveries of one release. */
#ifndef SAIHO_MORTALITY_RECOVERIES_H
#define SAIHO_MORTALITY_RECOVERIES_H

#include "mortality/catch_curve.h"

/* All but the first need
 * an effort and season of 1, and finite widths where they count. The last also
 * needs those to be equal and adjacent, and to be followed by an open-ended
 * interval with no fish.
 */
typedef enum {
  MORTALITY_ML,
  MORTALITY_REGRESSION,
  MORTALITY_CHAPMAN_ROBSON
} mortality_method;

typedef struct {
  mortality_method method;
  dispersion_request scaling;
  double level;
} mortality_options;

/* Takes any series, however weak, and overwrites the `expected` recoveries of
 * each interval. The result points to `s`. Memory comes from R_alloc(). */
decay_fit fit_mortality(const recovery_series *s,
                        const mortality_options *options, double *expected);

/* The joint region of F and M, for a fit that `has_region`. */
region_outline mortality_region(const decay_fit *fit, pair_request request);

#endif
