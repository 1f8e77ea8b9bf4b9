/* The posterior of a removal survey whose chance of capture declines.
 *
 * With a prior for N that is uniform in log N, only the shares of the catch by
 * pass speak of the chances. Their likelihood is summed over a grid of logit p
 * and of persistence, with Laplace's approximation over log(ratio) at each
 * node. The prior of p, at the largest effort, is Beta(2, 2). */
#ifndef SAIHO_DEPLETION_DECLINING_POSTERIOR_H
#define SAIHO_DEPLETION_DECLINING_POSTERIOR_H

#include "depletion/decline.h"
#include "depletion/series.h"
#include "depletion/uncaught.h"

/* The grid: points in logit p, which zoom in on the posterior, and shapes of
 * the fall after the second pass, from a single step to a steady fall. */
enum { P_NODES = 48, MOST_CURVES = 6 };

typedef struct {
  double logit_p;
  int curve;
  double log_ratio; /* its mode, and then its variance */
  double ratio_variance;
  double log_likelihood; /* averaged over the ratio */
  double log_odds;       /* of escaping every pass */
  double odds_slope;     /* in log(ratio) */
  double statistic;      /* Pearson's, with the prior as one more datum */
  double weight;         /* in the posterior */
} posterior_node;

typedef struct {
  ratio_prior prior;
  /* Whether half the effort takes half the share. Otherwise effort compounds,
   * and two passes at half the effort are like one at the whole. */
  bool proportional;
  double dispersion;
  double scatter; /* of each later pass about the curve; see later_scatter() */
  /* If not NULL, the fitted catch of each pass, and the second pass then strays
   * from the curve as the later ones do. */
  const double *fitted;
} declining_model;

typedef struct {
  const removal_series *series;
  declining_model model;
  int curves;
  const double *exponent;    /* for each pass of each curve */
  const double *pass_weight; /* with the dispersion */
  posterior_node *nodes;     /* P_NODES for each curve */
  double spacing;            /* of logit p */
} declining_posterior;

/* Needs two passes and a positive total. Memory, here and below, comes from
 * R_alloc(). */
declining_posterior find_posterior(const removal_series *s, declining_model m);

/* A node anywhere, without a weight. Overwrites the `chance` of each pass,
 * unless that is NULL. */
posterior_node node_at(const declining_posterior *d, double logit_p, int curve,
                       double *chance);

/* Of p or, if it is not known, of the ratio. */
double margin_quantile(const declining_posterior *d, bool of_ratio,
                       double chance);

uncaught_fish uncaught_of(const declining_posterior *d);

#endif
