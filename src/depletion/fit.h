/* What every depletion estimator is asked, and what it answers. */
#ifndef SAIHO_DEPLETION_FIT_H
#define SAIHO_DEPLETION_FIT_H

#include "depletion/series.h"
#include "inference/dispersion.h"
#include "inference/estimate.h"

typedef enum {
  DEPLETION_CHISQ,
  DEPLETION_ML,
  DEPLETION_LESLIE,
  DEPLETION_DELURY,
  DEPLETION_ZIPPIN,
  DEPLETION_CARLE_STRUB,
  DEPLETION_SCHNUTE,
  DEPLETION_DECLINING,
  DEPLETION_METHODS
} depletion_method;

/* The gravest first. */
typedef enum {
  DEPLETION_TOO_FEW,
  DEPLETION_NO_CATCH,
  DEPLETION_ZERO_CATCH,
  DEPLETION_NO_DECLINE,
  DEPLETION_POOR_FIT,
  DEPLETION_PRIOR_BOUND,
  DEPLETION_BOUNDARY,
  DEPLETION_NO_SCATTER,
  DEPLETION_UNBOUNDED,
  DEPLETION_OK
} depletion_status;

typedef struct {
  double alpha;
  double beta;
} beta_prior;

typedef struct {
  depletion_method method;
  dispersion_request scaling; /* for the binomial methods */
  bool ricker;                /* for the regressions */
  beta_prior prior;           /* of p, for Carle and Strub */
  interval ratio;      /* for the declining method: see ratio_prior_of() */
  bool format_2_model; /* that method as stored fits of format 2 have it */
  double level;
  bool joint; /* limits span the joint region instead of one parameter alone */
  bool calibrated; /* the limits of N, where the catches are pure binomials */
  bool only_N;     /* saves the time that the other limits take */
} depletion_options;

/* NaN marks what cannot be estimated. */
typedef struct {
  depletion_status status;
  estimate N;
  estimate p;           /* per unit of the user's effort */
  double covariance;    /* of N and p */
  estimate third;       /* a method's further parameter, such as Schnute's p1 */
  double with_third[2]; /* its covariances with N and p */
  bool declines;
  bool prior_bound;
  fit_test test;
  dispersion c_hat; /* exactly zero if the catches lie on the fitted line */
  double log_likelihood;
} depletion_fit;

/* An element for each pass, overwritten by the fit. */
typedef struct {
  double *chance;   /* for a fish not yet caught; NaN for a regression */
  double *expected; /* catch, given the catches before it */
  double *residual; /* Pearson's, before any scaling by the dispersion */
} depletion_passes;

#endif
