#include "numerics/bfgs.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>
#include <string.h>

/* Each about halves the step at least, so it ends far below its first length.
 */
enum { MOST_BACKTRACKS = 30 };

typedef struct {
  const objective *problem;
  inverse_hessian *h;
  int n;
  double *theta;
  double value;
  double *gradient;
  double *direction;
  double *next; /* the point that the line search reaches */
  double *next_gradient;
  double *spare;
} search;

/* The inverse Hessian ------------------------------------------------------ */

static void multiply(const inverse_hessian *h, const double *v, double *out) {
  memset(out, 0, h->n * sizeof(double));
  for (size_t j = 0; j < h->n; j++) {
    add_multiple(out, v[j], h->matrix + j * h->n, (int)h->n);
  }
}

/* Adds weight * a b'. */
static void add_outer(inverse_hessian *h, double weight, const double *a,
                      const double *b) {
  for (size_t j = 0; j < h->n; j++) {
    add_multiple(h->matrix + j * h->n, weight * b[j], a, (int)h->n);
  }
}

void add_curvature(inverse_hessian *h, const double *v, double weight) {
  double *hv = new_reals(h->n);
  multiply(h, v, hv);
  add_outer(h, -1 / (1 / weight + dot(v, hv, (int)h->n)), hv, hv);
}

/* This is infinite curvature along parameter j. */
static void hold(search *s, size_t j) {
  const size_t n = s->h->n;
  memcpy(s->spare, s->h->matrix + j * n, n * sizeof(double));
  if (s->spare[j] > 0) {
    add_outer(s->h, -1 / s->spare[j], s->spare, s->spare);
  }
  for (size_t k = 0; k < n; k++) {
    s->h->matrix[j * n + k] = s->h->matrix[k * n + j] = 0;
  }
}

/* Lets go each parameter that alone would gain more than `gain`, which keeps
 * the search from zigzagging along a bound. Returns whether there was any. */
static bool release(search *s, double gain) {
  bool any = false;
  for (size_t j = 0; j < s->h->n; j++) {
    double *own = s->h->matrix + j * (s->h->n + 1);
    const double g = s->gradient[j];
    const bool has_room = g < 0 ? s->theta[j] < s->problem->upper[j]
                                : s->theta[j] > s->problem->lower[j];
    if (*own == 0 && has_room && g * g * s->h->diagonal[j] / 2 > gain) {
      *own = s->h->diagonal[j];
      any = true;
    }
  }
  return any;
}

/* Moves to `next`. The update needs the function to curve upwards on the way.
 */
static void accept(search *s) {
  double *step = s->direction;
  double *change = s->gradient;
  for (int j = 0; j < s->n; j++) {
    step[j] = s->next[j] - s->theta[j];
    change[j] = s->next_gradient[j] - s->gradient[j];
  }
  const double curvature = dot(step, change, s->n);
  if (curvature > 0) {
    multiply(s->h, change, s->spare);
    const double along = (1 + dot(change, s->spare, s->n) / curvature) / 2;
    add_multiple(s->spare, -along, step, s->n);
    add_outer(s->h, -1 / curvature, step, s->spare);
    add_outer(s->h, -1 / curvature, s->spare, step);
  }
  memcpy(s->theta, s->next, s->h->n * sizeof(double));
  memcpy(s->gradient, s->next_gradient, s->h->n * sizeof(double));
}

/* One step ----------------------------------------------------------------- */

/* Returns the fall that the quadratic model promises. */
static double set_direction(search *s) {
  multiply(s->h, s->gradient, s->direction);
  for (int j = 0; j < s->n; j++) {
    s->direction[j] = -s->direction[j];
  }
  return -dot(s->gradient, s->direction, s->n) / 2;
}

static double bound_ahead(const search *s, size_t j) {
  return s->direction[j] < 0 ? s->problem->lower[j] : s->problem->upper[j];
}

/* The share of the direction that brings parameter j to its bound. */
static double length_to_bound(const search *s, size_t j) {
  return s->direction[j] == 0
             ? INFINITY
             : (bound_ahead(s, j) - s->theta[j]) / s->direction[j];
}

static double value_along(search *s, double length) {
  for (size_t j = 0; j < s->h->n; j++) {
    s->next[j] = length < length_to_bound(s, j)
                     ? s->theta[j] + length * s->direction[j]
                     : bound_ahead(s, j);
  }
  return s->problem->value(s->next, s->next_gradient, s->problem->context);
}

/* Backtracks to Armijo's condition, and holds a parameter that it brings to its
 * bound. Returns false if it finds no such point. */
static bool search_line(search *s, double promised) {
  double length = 1;
  size_t first = 0;
  for (size_t j = 0; j < s->h->n; j++) {
    first = length_to_bound(s, j) < length_to_bound(s, first) ? j : first;
    length = fmin(length, longest_step(s->problem, s->theta, j) /
                              fabs(s->direction[j]));
  }
  const double room = length_to_bound(s, first);
  length = fmin(length, room);
  for (int i = 0; i < MOST_BACKTRACKS; i++) {
    const double value = value_along(s, length);
    const double fall = s->value - value;
    if (fall > length * promised / 100 - rounding_error(s->value)) {
      s->value = value;
      accept(s);
      if (length == room) {
        hold(s, first);
      }
      return true;
    }
    length *= fmax(0.1, length * promised / (2 * length * promised - fall));
  }
  return false;
}

minimum minimise_bfgs(const objective *problem, double *theta,
                      inverse_hessian *h) {
  const void *scratch = vmaxget();
  R_CheckUserInterrupt();
  double *work = new_reals(5 * h->n);
  search s = {
      problem, h,           problem->size,   theta,           0,
      work,    work + h->n, work + 2 * h->n, work + 3 * h->n, work + 4 * h->n};
  s.value = problem->value(theta, s.gradient, problem->context);
  bool converged = false;
  for (int step = 0; step < 50 + 2 * s.n; step++) {
    const double tolerance = 10 * rounding_error(s.value);
    double promised = set_direction(&s);
    if (release(&s, fmax(promised, tolerance))) {
      promised = set_direction(&s);
    }
    converged = fabs(promised) < tolerance;
    if (converged || !(promised > 0) || !search_line(&s, promised)) {
      break;
    }
  }
  vmaxset(scratch);
  return (minimum){s.value, converged};
}
