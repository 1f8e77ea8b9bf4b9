/* The special case of a likelihood in two parameters that run from zero up: the
 * estimates, profile limits for any weighted sum of them, and their joint
 * region. */
#ifndef SAIHO_INFERENCE_TWO_PARAMETER_H
#define SAIHO_INFERENCE_TWO_PARAMETER_H

#include "inference/dispersion.h"
#include "inference/estimate.h"
#include "inference/likelihood.h"
#include "inference/profile_2d.h"

typedef struct {
  smooth_function value; /* the negative log-likelihood, perhaps infinite */
  const void *context;
  /* Each parameter's order of size, which serves as its start too. */
  double unit[2];
  double most[2]; /* may be infinite, or zero to leave a parameter out */
} pair_model;

typedef struct {
  pair_model model;
  double theta[2];
  likelihood_fit scaled; /* with each parameter in its unit */
  /* From the observed information, with a parameter on its bound held there. */
  double covariance[2][2];
} pair_fit;

/* Memory, here and below, comes from R_alloc(). */
pair_fit fit_pair(pair_model model);

/* `threshold` is that allowed in the deviance, and may be zero or infinite. The
 * value is infinite if the likelihood never falls as it grows. */
estimate estimate_sum(const pair_fit *fit, const double weight[2],
                      double threshold);

/* Maps the unit square onto the parameters, with the edge x = 0 at infinity, so
 * that every cut at a fixed x has a single minimum. */
typedef struct {
  void (*to_theta)(double x, double y, double *theta, const pair_fit *fit);
  double x; /* of the estimate */
} pair_chart;

typedef struct {
  double threshold; /* in the deviance */
  bool keep_bounds;
} pair_request;

/* The region of a deviance on the unit square, whose minimum of zero is at that
 * x. An unbounded region is cut off at x = 0.05 or nearer the edge. */
region_outline trace_about(const objective_2d *v, double x,
                           pair_request request);

/* The same, with the two parameters in the vertices. */
region_outline trace_pair(const pair_fit *fit, pair_chart chart,
                          pair_request request);

#endif
