#include "inference/maximum.h"

#include "numerics/newton.h"

#include <R_ext/Memory.h>
#include <math.h>

/* Newton's method takes a gradient for each parameter at every step, so BFGS is
 * quicker on more parameters than this. */
enum { MOST_FOR_NEWTON = 12 };

/* Each run starts from a fresh Hessian. After these, Newton's method takes
 * over. */
enum { MOST_BFGS_RUNS = 4 };

/* Of the information, once it is scaled to a unit diagonal. */
#define ZERO_EIGENVALUE 1e-8

/* A slope below this does not press a parameter against its bound. */
#define WEAK_SLOPE 1e-2

/* It costs the log-likelihood about this much for each logit that it stops. */
#define RIDGE_PENALTY 1e-5

static double with_ridge(const double *theta, double *gradient,
                         const void *context) {
  const objective *f = context;
  double value = f->value(theta, gradient, f->context);
  for (int j = 0; j < f->size; j++) {
    const double slope = isinf(f->lower[j]) ? RIDGE_PENALTY * theta[j] : 0;
    value += slope * theta[j] / 2;
    if (gradient) {
      gradient[j] += slope;
    }
  }
  return value;
}

static objective shrink(objective problem) {
  objective *kept = (objective *)R_alloc(1, sizeof(objective));
  *kept = problem;
  return (objective){problem.size, problem.lower, problem.upper,
                     with_ridge,   kept,          problem.costly};
}

/* Second derivatives ------------------------------------------------------- */

typedef struct {
  const objective *f;
  const double *theta;
  const double *gradient;
  const double *hessian;
} expansion;

static expansion expand(const objective *f, double *theta) {
  double *gradient = new_reals((size_t)f->size);
  f->value(theta, gradient, f->context);
  return (expansion){f, theta, gradient, hessian_at(f, theta, gradient)};
}

/* On a bound, and pressed against it by at least that slope. */
static bool is_held(const expansion *e, size_t j, double slope) {
  return !is_interior(e->f, e->theta, j) &&
         (e->f->lower[j] == e->f->upper[j] || !(fabs(e->gradient[j]) < slope));
}

static double *clear_held(const expansion *e, double *matrix, double slope) {
  const size_t n = (size_t)e->f->size;
  for (size_t j = 0; j < n; j++) {
    for (size_t k = 0; k < n && is_held(e, j, slope); k++) {
      matrix[j * n + k] = matrix[k * n + j] = 0;
    }
  }
  return matrix;
}

static spectrum free_spectrum(const expansion *e, double slope) {
  const size_t n = (size_t)e->f->size;
  return decompose(clear_held(e, copy_reals(e->hessian, n * n), slope),
                   e->f->size, ZERO_EIGENVALUE);
}

static inverse_hessian invert_hessian(const expansion *e) {
  const size_t n = (size_t)e->f->size;
  const spectrum curvature = free_spectrum(e, WEAK_SLOPE);
  double *diagonal = new_reals(n);
  for (size_t j = 0; j < n; j++) {
    diagonal[j] = 1 / fmax(1, fabs(e->hessian[j * n + j]));
  }
  return (inverse_hessian){
      n, clear_held(e, regular_inverse(&curvature), WEAK_SLOPE), diagonal};
}

/* The search --------------------------------------------------------------- */

static bool suits_bfgs(const objective *problem) {
  return problem->costly || problem->size > MOST_FOR_NEWTON;
}

/* It has no inverse Hessian if Newton's method is as quick. */
static warm_start start_at(const objective *problem, double *theta) {
  warm_start start = {theta, {0}};
  if (suits_bfgs(problem)) {
    const expansion e = expand(problem, theta);
    start.inverse = invert_hessian(&e);
  }
  return start;
}

minimum minimise_from(warm_start *start, const objective *problem) {
  for (int run = 0; start->inverse.matrix && run < MOST_BFGS_RUNS; run++) {
    const minimum found = minimise_bfgs(problem, start->theta, &start->inverse);
    if (found.converged) {
      return found;
    }
    *start = start_at(problem, start->theta);
  }
  return minimise_newton(problem, start->theta);
}

static double *lowest_minimum(const objective *problem, const double *starts,
                              int count) {
  const size_t n = (size_t)problem->size;
  double *all = copy_reals(starts, n * (size_t)count);
  double *best = all;
  double least = INFINITY;
  for (double *theta = all; theta < all + n * (size_t)count; theta += n) {
    const void *scratch = vmaxget();
    warm_start start = start_at(problem, theta);
    const double value = minimise_from(&start, problem).value;
    vmaxset(scratch);
    if (value < least - 1e-6) {
      least = value;
      best = theta;
    }
  }
  return best;
}

maximum find_maximum(objective problem, const double *starts, int count) {
  maximum m = {.problem = problem, .shrunk = shrink(problem)};
  double *origin = lowest_minimum(&m.shrunk, starts, count);
  m.theta = copy_reals(origin, (size_t)problem.size);
  m.found = minimise_newton(&problem, m.theta);
  const expansion e = expand(&problem, m.theta);
  m.information = free_spectrum(&e, 0);
  m.curvature = free_spectrum(&e, WEAK_SLOPE);
  /* Where the penalty stopped no logit, one Hessian serves for both. */
  bool same = suits_bfgs(&problem);
  for (int j = 0; j < problem.size; j++) {
    same = same && fabs(origin[j] - m.theta[j]) < 1e-3;
  }
  m.origin = same ? (warm_start){origin, invert_hessian(&e)}
                  : start_at(&m.shrunk, origin);
  return m;
}

warm_start start_from(const maximum *best) {
  const size_t n = (size_t)best->problem.size;
  warm_start start = best->origin;
  start.theta = copy_reals(start.theta, n);
  if (start.inverse.matrix) {
    start.inverse.matrix = copy_reals(start.inverse.matrix, n * n);
  }
  return start;
}
