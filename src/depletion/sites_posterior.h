/* Quasi-random draws from the posterior of a sites_model's shared parameters.
 *
 * N is far from linear in the ratio, so the model is fitted at several of its
 * quantiles. At each, the rest are normal about their mode. */
#ifndef SAIHO_DEPLETION_SITES_POSTERIOR_H
#define SAIHO_DEPLETION_SITES_POSTERIOR_H

#include "depletion/sites_mode.h"

enum { SITES_DRAWS = 512 };

typedef struct {
  double log_likelihood;
  bool converged;
} sites_fit;

/* Overwrites `draws` with the posterior's centre and then SITES_DRAWS draws,
 * end to end, and `sd` with that of each factor. Memory comes from R_alloc().
 */
sites_fit fit_sites(const sites_model *m, double *draws, double *sd,
                    progress meter);

#endif
