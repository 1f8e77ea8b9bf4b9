/* Limits for N by inverting a parametric bootstrap test of the likelihood
 * ratio, which judges that ratio by its own distribution.
 *
 * On small catches that is not a chi-square. So for each N tried, surveys are
 * simulated with p at its best for that N, and N is kept unless too few of them
 * have as large a ratio as the real one. */
#ifndef SAIHO_DEPLETION_BOOTSTRAP_H
#define SAIHO_DEPLETION_BOOTSTRAP_H

#include "depletion/series.h"
#include "numerics/univariate.h"

/* Needs counts from at least two passes, with a positive total. The limits are
 * whole fish, and those of different levels nest. */
interval calibrated_limits(const removal_series *s, double level);

#endif
