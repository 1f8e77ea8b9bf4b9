#include "inference/two_parameter.h"

#include "inference/profile.h"
#include "inference/region.h"
#include "numerics/matrix.h"

#include <math.h>

/* A sum beyond this many times its own size has no limit. */
#define ENDLESS 1e4

/* The optimiser sees each parameter in its own unit. */
static double scaled_value(const double *scaled, double *gradient,
                           const pair_model *m) {
  const double theta[2] = {scaled[0] * m->unit[0], scaled[1] * m->unit[1]};
  return m->value(theta, gradient, m->context);
}

static double box_value(const double *scaled, const void *context) {
  return scaled_value(scaled, NULL, context);
}

static void box_gradient(const double *scaled, double *gradient,
                         const void *context) {
  const pair_model *m = context;
  scaled_value(scaled, gradient, m);
  for (int j = 0; j < 2; j++) {
    gradient[j] = m->most[j] > 0 ? gradient[j] * m->unit[j] : 0;
  }
}

/* The result points into `m`. */
static objective as_box(const pair_model *m) {
  double *bounds = new_reals(4);
  bounds[2] = m->most[0] / m->unit[0];
  bounds[3] = m->most[1] / m->unit[1];
  return (objective){2, bounds, bounds + 2, box_value, box_gradient, m};
}

pair_fit fit_pair(pair_model model) {
  pair_fit fit = {.model = model};
  const objective box = as_box(&model);
  double scaled[2] = {fmin(1, box.upper[0]), fmin(1, box.upper[1])};
  fit.least = minimise_in_box(&box, scaled).value;
  const spectrum information = decompose(free_hessian(&box, scaled), 2, 1e-9);
  double loadings[2][2] = {{0}};
  for (int j = 0; j < 2; j++) {
    const double along[2] = {j == 0 ? model.unit[0] : 0, j * model.unit[1]};
    load_on_spectrum(&information, along, loadings[j]);
    fit.theta[j] =
        scaled[j] < box.upper[j] ? scaled[j] * model.unit[j] : model.most[j];
  }
  for (int k = 0; k < 4; k++) {
    fit.covariance[k / 2][k % 2] = dot(loadings[k / 2], loadings[k % 2], 2);
  }
  return fit;
}

/* Limits ------------------------------------------------------------------- */

/* A sum is profiled as log(1 + sum / size), which can reach zero and yet grows
 * like a logarithm. The context is its weights on the scaled parameters. */
static double working_sum(const double *scaled, double *gradient,
                          const void *context) {
  const double *weight = context;
  const double sum = dot(weight, scaled, 2);
  for (int j = 0; gradient && j < 2; j++) {
    gradient[j] = weight[j] / (1 + sum);
  }
  return log1p(sum);
}

static double weighted_sum(const double *weight, const double *x) {
  return (weight[0] > 0 ? weight[0] * x[0] : 0) +
         (weight[1] > 0 ? weight[1] * x[1] : 0);
}

estimate estimate_sum(const pair_fit *fit, const double weight[2],
                      double rise) {
  const pair_model *m = &fit->model;
  const double value = dot(weight, fit->theta, 2);
  const double most = weighted_sum(weight, m->most);
  const double variance = weight[0] * dot(weight, fit->covariance[0], 2) +
                          weight[1] * dot(weight, fit->covariance[1], 2);
  estimate e = {value, value > 0 && value < most ? variance : NAN, {0, most}};
  if (rise == 0 || isinf(rise)) {
    e.limits = rise == 0 ? (interval){value, value} : e.limits;
    return e;
  }
  const double size = fmax(value, dot(weight, m->unit, 2));
  const double scaled_weight[2] = {weight[0] * m->unit[0] / size,
                                   weight[1] * m->unit[1] / size};
  const double best[2] = {fit->theta[0] / m->unit[0],
                          fit->theta[1] / m->unit[1]};
  const double spread = sqrt(e.variance) / (size + value);
  const profile_target target = {working_sum, scaled_weight,
                                 spread > 0 ? fmin(spread, 0.2) : 0.02};
  const objective box = as_box(m);
  double theta[2];
  if (value > 0) {
    const double low =
        find_profile_limit(&box, best, target, 0, rise / 2, theta).at;
    e.limits.low = fmin(value, size * expm1(low));
  }
  if (value < most) {
    const profile_limit high = find_profile_limit(
        &box, best, target, log1p(fmin(ENDLESS, most / size)), rise / 2, theta);
    e.limits.high = high.at_bound ? most : fmax(value, size * expm1(high.at));
    if (isinf(e.limits.high) && high.rise < FLAT_PROFILE * rise && value > 0) {
      e.value = INFINITY;
      e.variance = NAN;
    }
  }
  return e;
}

/* The region --------------------------------------------------------------- */

typedef struct {
  const pair_fit *fit;
  pair_chart chart;
  double x; /* of a cut */
} charted;

/* The charts have infinity at x = 0 and may have it at y = 1. */
static void to_theta(const charted *c, double x, double y, double *theta) {
  c->chart.to_theta(fmax(x, 1e-12), fmin(y, 1), theta, c->fit);
}

static double deviance_at(double x, double y, const void *context) {
  const charted *c = context;
  double theta[2];
  to_theta(c, x, y, theta);
  const double value = c->fit->model.value(theta, NULL, c->fit->model.context);
  return isnan(value) ? INFINITY : 2 * (value - c->fit->least);
}

static double deviance_in_cut(double y, const void *context) {
  const charted *c = context;
  return deviance_at(c->x, y, c);
}

static double lowest_y(double x, const void *context) {
  charted cut = *(const charted *)context;
  cut.x = x;
  return find_minimum(deviance_in_cut, &cut, (interval){0, 1}).x;
}

region_outline trace_pair(const pair_fit *fit, pair_chart chart,
                          pair_request request) {
  const charted c = {fit, chart, 0};
  const objective_2d v = {.function = {deviance_at, &c}, .best_y = lowest_y};
  const local_minimum best = {chart.x, lowest_y(chart.x, &c), 0};
  const local_minima found = {1, {best}, best};
  const contour_request level = {
      request.rise, true, VERTEX_TOLERANCE * request.rise, request.keep_bounds};
  const contour curves = trace_region(&v, &found, level, 0.05);
  for (size_t i = 0; i < curves.count; i++) {
    contour_vertex *vertex = curves.vertices + i;
    double theta[2];
    to_theta(&c, vertex->x, vertex->y, theta);
    *vertex = (contour_vertex){theta[0], theta[1], vertex->piece};
  }
  return (region_outline){curves, profile_2d(&v, 0) <= request.rise};
}
