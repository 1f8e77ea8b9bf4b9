/* What the two families that follow one release have in common: a loss rate,
 * a second parameter, and a verdict. */
#ifndef SAIHO_MORTALITY_DECAY_H
#define SAIHO_MORTALITY_DECAY_H

#include "inference/two_parameter.h"

/* The gravest first. */
typedef enum {
  DECAY_NO_CATCH,
  DECAY_TOO_FEW,
  DECAY_NO_DECLINE,
  DECAY_BOUNDARY,
  DECAY_POOR_FIT,
  DECAY_NO_SCATTER,
  DECAY_UNBOUNDED,
  DECAY_OK
} decay_status;

/* The whole rate of loss; then F and M for recoveries, or the coverage and
 * nothing for sightings; then survival over a unit of time. */
enum { DECAY_LOSS, DECAY_SECOND, DECAY_THIRD, DECAY_SURVIVAL, DECAY_TERMS };

/* NaN marks what cannot be estimated. Variances include the dispersion. */
typedef struct {
  decay_status status;
  estimate term[DECAY_TERMS];
  double covariance; /* of the first two terms */
  fit_test test;
  dispersion c_hat;
  double widest; /* the largest dispersion that any term's limits use */
  double log_likelihood;
  int parameters;
  bool by_likelihood; /* whether another method had to give way to it */
  pair_fit best;      /* the likelihood's maximum, if `has_region` */
  bool has_region;
  double theta[2]; /* the method's own parameters, finite, for its curve */
} decay_fit;

/* Nothing known, but that each term lies from zero to infinity. */
decay_fit unknown_decay(decay_status status);

/* exp(-loss). */
estimate survival_of(estimate loss);

/* The gravest of the statuses that apply to a fitted loss. */
decay_status decay_verdict(const decay_fit *fit, bool declines, bool boundary);

/* Chooses the dispersion, which is zero if the statistic is mere rounding
 * against the `total` count. */
dispersion decay_dispersion(dispersion_request request, fit_test test,
                            bool counts, double total);

#endif
