/* How well a sites_model explains the split of each series' catch among its
 * passes. This tests a series, and compares formulas for capture, without
 * regard to abundance. No estimate or limit rests on it.
 *
 * The series' own effect is integrated out by Laplace's method. Its other
 * effects are replaced by negative binomial counts of the same variance. */
#ifndef SAIHO_DEPLETION_SITES_SPLIT_H
#define SAIHO_DEPLETION_SITES_SPLIT_H

#include "depletion/sites_model.h"

typedef struct {
  double log_likelihood;
  double deviance;  /* with the own effect as one more datum */
  double own_share; /* of that effect's precision, that is from these data */
} split_fit;

/* It follows set_sites(), and spoils the series' passes. */
split_fit fit_split(const sites_model *m, site *s, const double *theta);

#endif
