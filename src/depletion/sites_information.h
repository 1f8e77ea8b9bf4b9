/* The score and Fisher information of a sites_model in its shared parameters,
 * with each series' own effect integrated out. */
#ifndef SAIHO_DEPLETION_SITES_INFORMATION_H
#define SAIHO_DEPLETION_SITES_INFORMATION_H

#include "depletion/sites_model.h"

typedef struct {
  double log_likelihood;
  double *score;
  double *information; /* only its lower triangle */
} sites_derivatives;

/* Overwrites `out`, and the `modes` of the own effects, from which it starts.
 * Scratch memory comes from R_alloc() and is given back. */
void differentiate_sites(const sites_model *m, const double *shared,
                         double *modes, sites_derivatives *out);

#endif
