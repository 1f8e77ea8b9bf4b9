/* What the rivers of a region share, and its updates.
 *
 * They have a common stock, with its own strengths, year effects and scatter.
 * Each river adds those to its own log fish, times its loading, from 0 to 1. So
 * this is a factor model with one factor.
 *
 * At a loading of 0, a river's strengths and scatter have the priors of a river
 * alone. Towards 1 those grow firmer, and shrink by scales that are learnt from
 * all the rivers. So are the usual loading, the size of the year effects, and
 * the ages' shares.
 */
#ifndef SAIHO_RETURNS_REGION_H
#define SAIHO_RETURNS_REGION_H

#include "returns/pattern.h"

/* The state of the sampler. If there are several rivers, their stocks and
 * patterns are followed by the common ones, and the other fields are used. */
typedef struct {
  int count;
  stock *stocks;
  brood_pattern *patterns;
  double usual_loading;    /* as a logit */
  prior_scales log_scales; /* at a loading of 1 */
  double year_sd;          /* what the rivers' own lie around */
  double share_variance;   /* of an age's log share between rivers */
} chain;

static inline stock *common_stock(const chain *c) {
  return c->stocks + c->count;
}

typedef struct {
  prior_scales scales;
  variance_prior innovations;
  variance_prior scatter;
} stock_priors;

/* The common stock, like a river alone, has a loading of 0. */
stock_priors priors_at(const chain *c, double loading);

/* Starts the common stock and the other fields, once the rivers have been
 * started. Memory comes from R_alloc(). */
void start_region(chain *c, double variance_scale);

/* Updates all that gibbs_sweep() does not update in a river alone. */
void update_region(chain *c);

#endif
