/* The posterior mode of a sites_model's shared parameters, by Fisher scoring.
 * The variances of the random intercepts take Fellner and Schall's update.
 *
 * Each fixed effect has a normal prior, and each standard deviation a standard
 * half-normal one, whose mode on the log scale stays clear of zero. */
#ifndef SAIHO_DEPLETION_SITES_MODE_H
#define SAIHO_DEPLETION_SITES_MODE_H

#include "depletion/sites_information.h"
#include "inference/progress.h"

typedef struct {
  const sites_model *model;
  sites_layout at;
  double *shared;
  double *variance; /* of each factor */
  double *modes;
  sites_derivatives data;
  double *factor; /* Cholesky's, of the posterior precision */
  bool converged;
  /* With the random effects and the later deviations integrated out, by
   * Laplace's method, if the ratio was held.
   */
  double log_likelihood;
} sites_mode;

/* Memory comes from R_alloc(). */
sites_mode start_mode(const sites_model *m);

/* Moves it to the mode, with the ratio where it is unless that is `free`. It
 * reports `done`, and the user may interrupt. */
void find_sites_mode(sites_mode *mode, bool free, progress meter, double done);

#endif
