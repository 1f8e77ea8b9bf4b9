#include "depletion/season_region.h"

#include "numerics/newton.h"

#include <math.h>

/* On the unit square, x is about the share of the stock that was caught, and y
 * is the total loss over its bound. */
typedef struct {
  const season_solution *solution;
  objective problem;
  double *lower; /* the problem's, in which two parameters are held */
  double *upper;
  double *theta;
} chart;

static double log_stock_at(double x) {
  return fmax(-MOST_LOG_STOCK, fmin(MOST_LOG_STOCK, log((1 - x) / x)));
}

static void place(const chart *c, double x, double loss) {
  c->theta[TOTAL_LOSS] = loss;
  set_stocks(c->solution->model, log_stock_at(x), c->theta);
}

/* The least deviance at x, with the total loss in that range. */
static double least_deviance(const chart *c, double x, interval loss) {
  const int own = c->solution->model->seasons->first;
  const double likeliest = c->solution->best.theta[TOTAL_LOSS];
  place(c, x, fmax(loss.low, fmin(loss.high, likeliest)));
  c->lower[own] = c->upper[own] = c->theta[own];
  c->lower[TOTAL_LOSS] = loss.low;
  c->upper[TOTAL_LOSS] = loss.high;
  return 2 * (minimise_newton(&c->problem, c->theta).value -
              c->solution->best.found.value);
}

static double deviance_at(double x, double y, const void *context) {
  return least_deviance(context, x, (interval){y * MOST_LOSS, y * MOST_LOSS});
}

static double lowest_y(double x, const void *context) {
  const chart *c = context;
  least_deviance(c, x, (interval){0, MOST_LOSS});
  return c->theta[TOTAL_LOSS] / MOST_LOSS;
}

static chart new_chart(const season_solution *solution) {
  const objective *f = &solution->best.problem;
  const size_t size = (size_t)f->size;
  chart c = {solution, *f, copy_reals(f->lower, size),
             copy_reals(f->upper, size),
             copy_reals(solution->best.theta, size)};
  c.problem.lower = c.lower;
  c.problem.upper = c.upper;
  return c;
}

region_outline season_region(const season_solution *solution,
                             pair_request request) {
  const season_model *m = solution->model;
  const chart c = new_chart(solution);
  const objective_2d v = {.function = {deviance_at, &c}, .best_y = lowest_y};
  const double x = 1 / (1 + exp(solution->best.theta[m->seasons->first]));
  const region_outline outline = trace_about(&v, x, request);
  for (size_t i = 0; i < outline.curves.count; i++) {
    contour_vertex *vertex = outline.curves.vertices + i;
    place(&c, vertex->x, vertex->y * MOST_LOSS);
    vertex->x = initial_stock(m, m->seasons, c.theta, 0, NULL);
    vertex->y = mortality_at(m, c.theta);
  }
  return outline;
}
