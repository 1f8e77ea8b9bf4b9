/* The estimates of a season_model, and their profile limits. */
#ifndef SAIHO_DEPLETION_SEASON_FIT_H
#define SAIHO_DEPLETION_SEASON_FIT_H

#include "depletion/season_model.h"
#include "inference/dispersion.h"
#include "inference/likelihood.h"
#include "inference/maximum.h"

typedef struct {
  const season_model *model;
  maximum best;
  bool estimates_correlation;
  /* The degrees of freedom of the errors' variance. They are 0 if it cannot be
   * found, because the indices are too few or lie exactly on their curve. */
  double dof;
  bool exact;
  bool converged;
  double log_likelihood; /* of the indices, at the estimates */
  int parameters;
} season_solution;

/* Sets the variance of the model's errors and their `correlation`, which is
 * estimated if it is NaN. Memory, here and below, comes from R_alloc(). */
season_solution solve_seasons(season_model *m, double correlation);

/* In the deviance, which is twice the model's objective. */
double season_threshold(const season_solution *solution, double level,
                        bool joint);

/* Each season has these terms, then its pulses, and then M if that is unknown.
 */
enum { TERM_INITIAL, TERM_Q, TERM_REMAINING, TERM_EXPLOITATION, FIRST_PULSE };

/* Of all the seasons. */
int count_terms(const season_model *m);

/* N and its upper limit, without the search for a lower one. */
estimate initial_and_upper_limit(const season_solution *solution,
                                 const season *s, double threshold);

/* The terms of each season in turn. If the index does not fall with the catch,
 * N and the stock remaining are infinite, and q and the exploitation zero. */
likelihood_fit estimate_seasons(const season_solution *solution, double level,
                                progress reporter);

#endif
