/* The estimators behind fit_depletion().
 *
 * Each takes at least two passes with a positive total, and fills in what it
 * can of a fit that starts out knowing nothing. It gives N and p with their
 * variances, covariance and limits, and any `third` parameter; the fit `test`
 * and `c_hat`; and for each pass all of `out`, which expect_at_chances()
 * completes. The status is then found from those: it is "too_few" if `c_hat` is
 * left unknown, and "no_decline" if N is infinite. They leave p per unit of
 * relative effort, and `third` has no unit. */
#ifndef SAIHO_DEPLETION_METHODS_H
#define SAIHO_DEPLETION_METHODS_H

#include "depletion/surface.h"
#include "numerics/least_squares.h"

typedef void removal_estimator(const removal_series *s,
                               const depletion_options *options,
                               depletion_fit *fit, depletion_passes out);

/* Minimum chi-square and maximum likelihood. */
removal_estimator fit_binomial;

/* Zippin's and Carle and Strub's methods, for counts and equal efforts. */
removal_estimator fit_zippin;

/* Schnute's model, for the passes that follow the one set aside. */
removal_estimator fit_schnute;

/* For counts, with no deaths. An exponential link changes only the scale on
 * which p is given. */
removal_estimator fit_declining;

/* DeLury's regression needs every catch to be positive. */
removal_estimator fit_regression;

/* As fit_binomial(). The surface that it returns points to `s`. */
removal_surface fit_on_surface(const removal_series *s,
                               const depletion_options *options,
                               depletion_fit *fit, depletion_passes out);

/* Overwrites the limits of N and p, stretched to hold their estimates. */
void set_binomial_limits(const removal_surface *r,
                         const depletion_options *options, depletion_fit *fit);

/* Overwrites the rest of `out` for binomial removals at its chances. */
void expect_at_chances(const removal_series *s, double uncaught,
                       depletion_passes out);

/* Overwrites all of `out` for binomial removals. */
void expect_removals(const removal_series *s, double uncaught, double p,
                     depletion_passes out);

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
