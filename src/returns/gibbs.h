/* The hierarchical model of a river, and a Gibbs sampler of its posterior. The
 * fish by age have no conjugate form, so take random-walk Metropolis steps.
 *
 * The log of the fish of brood b that return at age k is
 *
 *   strength[b] + age[k] + scatter,
 *
 * and each year's fish add to its return exactly. Strength, about a mean that
 * follows the log of the release, is autoregressive with Student t innovations,
 * which allow for a bumper brood. The scatter makes the shares vary between
 * broods. Fish aged are a multinomial sample of their year.
 *
 * A lone year of next to no returns is taken for a failure of that year, such
 * as a lost weir. It says nothing of the strength of its broods. */
#ifndef SAIHO_RETURNS_GIBBS_H
#define SAIHO_RETURNS_GIBBS_H

#include "returns/returns.h"

/* Arrays by brood have one more than the river, for the next year's return. */
typedef struct {
  const river *r;
  int broods;
  const returns_priors *priors;
  double typical;   /* the mean log return */
  double *run;      /* by year: the return as modelled, or 0 if it is not */
  double *log_fish; /* by year and age */
  double *strength;
  double *innovation_weight; /* the precision of each innovation, relative to
                                the usual */
  double mean;
  double release_effect;
  double persistence;
  double innovation_variance;
  double *age;
  double *age_guess;
  double *age_variance;
  double scatter; /* what the variances by age are drawn around */
} chain;

/* `variance_scale` scales the variances at the start. Memory comes from
 * R_alloc(). */
chain start_chain(const river *r, const returns_priors *priors,
                  double variance_scale);

void gibbs_sweep(chain *c);

/* Overwrites `fish` with a draw for each age whose brood the chain holds, in
 * any year, even beyond the river's. */
void fish_of_year(const chain *c, int year, double *fish);

bool has_failed(const river *r, int year);

#endif
