/* The closed-form Jolly-Seber estimates (Kato 1987, equations 1 to 6), with the
 * variances of Jolly (1965). */
#ifndef SAIHO_TAGGING_JOLLY_SEBER_H
#define SAIHO_TAGGING_JOLLY_SEBER_H

#include "tagging/jolly_seber_limits.h"
#include "tagging/open_estimate.h"

#include <stdbool.h>

typedef struct {
  open_estimate term[JOLLY_SEBER_TERMS];
  /* What the population's own variability adds to the variance of N. */
  double own_variance;
  occasion_chances chances;
} occasion_fit;

typedef struct {
  bool adjusted;    /* Seber's bias-adjusted form */
  bool recruitment; /* if not, B is zero and N is found as M is */
  double initial;   /* N on the first occasion, for `own_variance`, or NaN */
  double threshold; /* allowed in the chi-square, dispersion included */
  bool only_main_limits; /* those of N and phi, which saves time */
} jolly_seber_options;

/* Overwrites a fit for each occasion. Takes any possible counts, however weak.
 * Variances leave the dispersion out. Limits contain their estimate, and those
 * of N never lie below the catch. Scratch memory comes from R_alloc(). */
void fit_jolly_seber(const occasion_counts *counts, int occasions,
                     const jolly_seber_options *options, occasion_fit *fits);

#endif
