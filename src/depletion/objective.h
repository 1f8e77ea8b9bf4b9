/* The two measures of misfit for binomial removals, in which each fish present
 * at a pass is caught with probability p times the effort. Both are on the
 * scale of a chi-square. */
#ifndef SAIHO_DEPLETION_OBJECTIVE_H
#define SAIHO_DEPLETION_OBJECTIVE_H

#include "depletion/series.h"

/* Each function needs a positive total catch, uncaught >= 0 and p in [0, 1]. */
typedef struct {
  /* Infinite where the catches are impossible. */
  double (*value)(const removal_series *s, double uncaught, double p);
  /* The derivative in N, for 0 < p < 1. */
  double (*slope)(const removal_series *s, double uncaught, double p);
  /* The minimum over one parameter, given the other; p must lie in (0, 1). */
  double (*best_p)(const removal_series *s, double uncaught);
  double (*best_uncaught)(const removal_series *s, double p);
  /* One pass's derivative in the log of its chance, for 0 < chance < 1. */
  double (*score)(double caught, double present, double chance);
  /* For equal efforts: the p at which best_uncaught() gives this value. */
  double (*implied_p)(const removal_series *s, double uncaught);
} removal_objective;

/* Akamine's Y, equation 1.3. */
extern const removal_objective removal_chisq;

/* Minus twice the multinomial log-likelihood, up to a constant. */
extern const removal_objective removal_deviance;

/* The log-likelihood of counts whose removal_deviance has the given value. */
double removal_log_likelihood(const removal_series *s, double deviance);

/* The binomial deviance of one pass. */
double pass_deviance(double caught, double present, double chance);

/* What the root finder needs to vary one parameter and hold the other. */
typedef struct {
  const removal_series *series;
  double held;
} removal_cut;

#endif
