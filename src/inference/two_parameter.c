#include "inference/two_parameter.h"

#include "inference/region.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

/* The maximiser sees each parameter in its own unit. */
static double scaled_value(const double *scaled, double *gradient,
                           const void *context) {
  const pair_model *m = context;
  const double theta[2] = {scaled[0] * m->unit[0], scaled[1] * m->unit[1]};
  const double value = m->value(theta, gradient, m->context);
  for (int j = 0; gradient && j < 2; j++) {
    gradient[j] = m->most[j] > 0 ? gradient[j] * m->unit[j] : 0;
  }
  return value;
}

/* `sum` may be NULL. */
static likelihood_fit fit_scaled(const pair_model *m, const double *start,
                                 const estimand *sum, double threshold) {
  const double lower[2] = {0, 0};
  const double upper[2] = {m->most[0] / m->unit[0], m->most[1] / m->unit[1]};
  const double inside[2] = {fmin(start[0], upper[0]), fmin(start[1], upper[1])};
  const likelihood_model model = {
      .problem = {2, lower, upper, scaled_value, m, false},
      .starts = inside,
      .start_count = 1,
      .estimands = sum,
      .estimand_count = sum ? 1 : 0};
  return fit_likelihood(&model, threshold, (progress){NULL, NULL});
}

pair_fit fit_pair(pair_model model) {
  pair_fit fit = {.model = model,
                  .scaled = fit_scaled(&model, (double[]){1, 1}, NULL, 0)};
  double loadings[2][2] = {{0}};
  for (int j = 0; j < 2; j++) {
    const double along[2] = {j == 0 ? model.unit[0] : 0, j * model.unit[1]};
    load_on_spectrum(&fit.scaled.information, along, loadings[j]);
    const bool inside = fit.scaled.theta[j] < model.most[j] / model.unit[j];
    fit.theta[j] = inside ? fit.scaled.theta[j] * model.unit[j] : model.most[j];
  }
  for (int k = 0; k < 4; k++) {
    fit.covariance[k / 2][k % 2] = dot(loadings[k / 2], loadings[k % 2], 2);
  }
  return fit;
}

/* Limits ------------------------------------------------------------------- */

/* The context is the weights on the scaled parameters. */
static double scaled_sum(const double *scaled, double *gradient,
                         const void *context) {
  if (gradient) {
    memcpy(gradient, context, 2 * sizeof(double));
  }
  return dot(context, scaled, 2);
}

estimate estimate_sum(const pair_fit *fit, const double weight[2],
                      double threshold) {
  const pair_model *m = &fit->model;
  const double value = dot(weight, fit->theta, 2);
  const double most = (weight[0] > 0 ? weight[0] * m->most[0] : 0) +
                      (weight[1] > 0 ? weight[1] * m->most[1] : 0);
  const double variance = weight[0] * dot(weight, fit->covariance[0], 2) +
                          weight[1] * dot(weight, fit->covariance[1], 2);
  estimate e = {value, value > 0 && value < most ? variance : NAN, {0, most}};
  if (threshold == 0 || isinf(threshold)) {
    e.limits = threshold == 0 ? (interval){value, value} : e.limits;
    return e;
  }
  const double size = fmax(value, dot(weight, m->unit, 2));
  const double scaled[2] = {weight[0] * m->unit[0], weight[1] * m->unit[1]};
  const estimand sum =
      amount(scaled_sum, scaled, e.limits, size, UNBOUNDED_RATIO * size);
  const likelihood_fit profiled =
      fit_scaled(m, fit->scaled.theta, &sum, threshold);
  e.limits = holding(profiled.estimates->limits, value);
  if (*profiled.flat_to_infinity && value > 0) {
    return (estimate){INFINITY, NAN, e.limits};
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
  return isnan(value) ? INFINITY : 2 * (value + c->fit->scaled.log_likelihood);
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

region_outline trace_about(const objective_2d *v, double x,
                           pair_request request) {
  const local_minimum best = {x, v->best_y(x, v->function.context), 0};
  const local_minima found = {1, {best}, best};
  const contour_request level = {request.threshold, true,
                                 VERTEX_TOLERANCE * request.threshold,
                                 request.keep_bounds};
  return (region_outline){trace_region(v, &found, level, 0.05),
                          profile_2d(v, 0) <= request.threshold};
}

region_outline trace_pair(const pair_fit *fit, pair_chart chart,
                          pair_request request) {
  const charted c = {fit, chart, 0};
  const objective_2d v = {.function = {deviance_at, &c}, .best_y = lowest_y};
  const region_outline outline = trace_about(&v, chart.x, request);
  for (size_t i = 0; i < outline.curves.count; i++) {
    contour_vertex *vertex = outline.curves.vertices + i;
    double theta[2];
    to_theta(&c, vertex->x, vertex->y, theta);
    *vertex = (contour_vertex){theta[0], theta[1], vertex->piece};
  }
  return outline;
}
