/* Score (minimum chi-square) limits for a quantity built from independent
 * binomials.
 *
 * Each binomial's unknown is written as a function of its standardised residual
 * z, which makes Pearson's chi-square the sum of the z squared. The limits of
 * the quantity are then its extremes over a ball. */
#ifndef SAIHO_INFERENCE_SCORE_INTERVAL_H
#define SAIHO_INFERENCE_SCORE_INTERVAL_H

#include "numerics/univariate.h"

/* The chance at which `hits` in `trials` is z standard deviations too few:
 * Wilson's limit. It increases with z. With no trials it is 0 or 1. */
double score_chance(double hits, double trials, double z);

/* The same for the number of trials, at least `hits`, given the chance. */
double score_trials(double hits, double chance, double z);

/* The most binomials in any of Jolly's formulas. */
enum { MOST_SCORES = 5 };

/* `value` must not decrease in any of its `count` scores. */
typedef struct {
  double (*value)(const double *z, const void *context);
  int count;
} score_function;

/* The extremes of f where the z squared add to at most `threshold`. They may be
 * infinite, and are so wherever f is NaN. */
interval score_limits(score_function f, const void *context, double threshold);

#endif
