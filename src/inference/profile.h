/* Profile likelihood limits for any estimand, by the quadratic penalty method.
 *
 * The estimand is not held fixed, but penalised for its distance from a target.
 * Wherever the minimum then lies is exactly a point of the profile, so the only
 * search is for the target that gives the right threshold. */
#ifndef SAIHO_INFERENCE_PROFILE_H
#define SAIHO_INFERENCE_PROFILE_H

#include "inference/estimand.h"
#include "inference/maximum.h"

/* A fall of less than this is taken for rounding. */
#define BETTER_MAXIMUM 1e-4

/* A profile that rises by less than this to the end of the range is flat. */
#define FLAT_PROFILE 1e-4

typedef struct {
  double at;
  /* Of the negative log-likelihood: the threshold, or less if the limit is the
   * end of the range. It is negative if the search found a better maximum. */
  double increase;
  bool at_end;
  const double *theta; /* the parameters there */
} profile_limit;

/* The lower or `upper` limit, at which the negative log-likelihood has risen by
 * `threshold`. Memory, here and below, comes from R_alloc(). */
profile_limit find_profile_limit(const maximum *best, const estimand *e,
                                 bool upper, double threshold);

/* Whether the likelihood is flat for some way within the estimand's `limits`,
 * as when a survival and a capture have a fixed product. */
bool lies_on_ridge(const maximum *best, const estimand *e, interval limits);

#endif
