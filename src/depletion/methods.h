/* The estimators behind fit_depletion(). Each takes at least two passes with a
 * positive total, and fills in what it can of a fit that starts out knowing
 * nothing. They leave p per unit of relative effort, and the status unset. */
#ifndef SAIHO_DEPLETION_METHODS_H
#define SAIHO_DEPLETION_METHODS_H

#include "depletion/surface.h"
#include "numerics/least_squares.h"

/* The surface that it returns points to `s`. */
removal_surface fit_binomial(const removal_series *s,
                             const depletion_options *options,
                             depletion_fit *fit, depletion_passes out);

/* Overwrites the limits of N and p, stretched to hold their estimates. */
void set_binomial_limits(const removal_surface *r,
                         const depletion_options *options, depletion_fit *fit);

/* Zippin's and Carle and Strub's methods, for counts and equal efforts. */
void fit_zippin(const removal_series *s, const depletion_options *options,
                depletion_fit *fit, depletion_passes out);

/* Schnute's model, for the passes that follow the one set aside. */
void fit_schnute(const removal_series *s, const depletion_options *options,
                 depletion_fit *fit, depletion_passes out);

/* For counts, with no deaths. An exponential link changes only the scale on
 * which p is given. */
void fit_declining(const removal_series *s, const depletion_options *options,
                   depletion_fit *fit, depletion_passes out);

/* Overwrites the rest of `out` for binomial removals at its chances. */
void expect_at_chances(const removal_series *s, double uncaught,
                       depletion_passes out);

/* Overwrites all of `out` for binomial removals. */
void expect_removals(const removal_series *s, double uncaught, double p,
                     depletion_passes out);

/* DeLury's regression needs every catch to be positive. */
void fit_regression(const removal_series *s, const depletion_options *options,
                    depletion_fit *fit, depletion_passes out);

/* The delta method (Akamine, equation 3.7) for a line of slope -p, whose mean
 * and slope are uncorrelated. The last two arguments are derivatives of N. */
static inline void set_variances(depletion_fit *fit, const line *decline,
                                 double by_mean, double by_p) {
  const double of_mean = fit->c_hat.value / decline->weight;
  fit->p.variance = fit->c_hat.value / decline->sum_xx;
  fit->covariance = by_p * fit->p.variance;
  fit->N.variance = by_mean * by_mean * of_mean + by_p * fit->covariance;
}

#endif
