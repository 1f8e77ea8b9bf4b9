/* Abundance at each series of a sites_model, and summed over any of them.
 *
 * An estimate is the mean, at the centre of the shared parameters, so that
 * estimates add. Its limits are quantiles over the draws of fit_sites(). */
#ifndef SAIHO_DEPLETION_SITES_ESTIMATES_H
#define SAIHO_DEPLETION_SITES_ESTIMATES_H

#include "depletion/sites_posterior.h"
#include "inference/dispersion.h"
#include "inference/estimate.h"

typedef struct {
  estimate N;
  estimate p; /* on the first pass */
  double own_share;
  fit_test test; /* of whether it agrees with the others */
} site_estimate;

/* Overwrites the `chance` of each of its passes. Memory comes from R_alloc().
 */
site_estimate estimate_site(site *s, const double *draws, double level,
                            double *chance);

typedef struct {
  int count;
  const int *set;       /* of each series, from 0 */
  const double *weight; /* of a fish, for each series */
  double level;
} site_sets;

/* Overwrites the total of each set. */
void total_sites(const sites_model *m, const double *draws, site_sets sets,
                 estimate *totals);

#endif
