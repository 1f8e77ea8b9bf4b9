#include "numerics/newton.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>
#include <string.h>

/* A guard against a search that never ends. */
enum { MOST_NEWTON_STEPS = 1000 };

/* The least damping keeps a flat direction from taking a wild step. */
#define LEAST_DAMPING 1e-9
#define MOST_DAMPING 1e12

typedef struct {
  const objective *problem;
  size_t n;
  double *theta;
  double value;
  double damping;
  double *gradient;
  double *hessian;
  double *next;   /* where the next step would land */
  double *system; /* scratch for a Hessian */
  double *spare;  /* scratch for a step */
  size_t *moving; /* the parameters that the step solves for */
} search;

static search new_search(const objective *problem, double *theta) {
  const size_t n = (size_t)problem->size;
  return (search){.problem = problem,
                  .n = n,
                  .theta = theta,
                  .damping = 1e-6,
                  .gradient = new_reals(n),
                  .hessian = new_reals(n * n),
                  .next = new_reals(n),
                  .system = new_reals(n * n),
                  .spare = new_reals(n),
                  .moving = (size_t *)R_alloc(n, sizeof(size_t))};
}

static bool is_held(const search *s, size_t j) {
  return (s->theta[j] <= s->problem->lower[j] && s->gradient[j] >= 0) ||
         (s->theta[j] >= s->problem->upper[j] && s->gradient[j] <= 0);
}

static double curvature(const search *s, size_t j, size_t k) {
  return (s->hessian[j * s->n + k] + s->hessian[k * s->n + j]) / 2;
}

/* Solves for the first `count` moving parameters, into `spare`, given the steps
 * that the others already have in `next`. */
static bool solve_moving(search *s, size_t count, size_t unheld) {
  for (size_t a = 0; a < count; a++) {
    const size_t j = s->moving[a];
    double *column = s->system + a * count;
    for (size_t b = a; b < count; b++) {
      column[b] = curvature(s, j, s->moving[b]);
    }
    const double size = fmax(1, fabs(s->theta[j]));
    column[a] += s->damping * (fabs(column[a]) + fabs(s->gradient[j]) / size +
                               1e-4 / (size * size));
    s->spare[a] = -s->gradient[j];
    for (size_t b = count; b < unheld; b++) {
      const size_t k = s->moving[b];
      s->spare[a] -= curvature(s, j, k) * (s->next[k] - s->theta[k]);
    }
  }
  return solve_definite(s->system, s->spare, (int)count);
}

/* Moves `next` towards the solution in `spare` until a parameter meets its
 * bound. Returns that one's place among the moving, or `count` if none does. */
static size_t advance(search *s, size_t count) {
  double fraction = 1;
  double stop = 0;
  size_t first = count;
  for (size_t a = 0; a < count; a++) {
    const size_t j = s->moving[a];
    s->spare[a] += s->theta[j] - s->next[j];
    const double way = s->spare[a];
    const double bound = way < 0 ? s->problem->lower[j] : s->problem->upper[j];
    if (way != 0 && (bound - s->next[j]) / way < fraction) {
      fraction = fmax(0, (bound - s->next[j]) / way);
      stop = bound;
      first = a;
    }
  }
  for (size_t a = 0; a < count; a++) {
    const size_t j = s->moving[a];
    const double moved =
        a == first ? stop : s->next[j] + fraction * s->spare[a];
    s->next[j] = fmin(s->problem->upper[j], fmax(s->problem->lower[j], moved));
  }
  return first;
}

static double promised_fall(const search *s, size_t unheld) {
  double fall = 0;
  for (size_t a = 0; a < unheld; a++) {
    const size_t j = s->moving[a];
    double slope = s->gradient[j];
    for (size_t b = 0; b < unheld; b++) {
      const size_t k = s->moving[b];
      slope += s->hessian[j * s->n + k] * (s->next[k] - s->theta[k]) / 2;
    }
    fall -= slope * (s->next[j] - s->theta[j]);
  }
  return fall;
}

/* Sets `next`, and returns the fall that the quadratic model promises there,
 * or NaN if the damping is too light for the model to have a minimum. Each
 * parameter that meets a bound stays on it while the rest are solved again. */
static double propose(search *s, size_t unheld) {
  memcpy(s->next, s->theta, s->n * sizeof(double));
  for (size_t count = unheld; count > 0; count--) {
    if (!solve_moving(s, count, unheld)) {
      return NAN;
    }
    const size_t stopped = advance(s, count);
    if (stopped == count) {
      break;
    }
    const size_t j = s->moving[stopped];
    s->moving[stopped] = s->moving[count - 1];
    s->moving[count - 1] = j;
  }
  return promised_fall(s, unheld);
}

/* Lists the parameters that are free to move, and returns their number. */
static size_t differentiate(search *s) {
  s->problem->value(s->theta, s->gradient, s->problem->context);
  size_t unheld = 0;
  for (size_t j = 0; j < s->n; j++) {
    if (!is_held(s, j)) {
      hessian_column(s->problem, s->theta, j, s->gradient,
                     s->hessian + j * s->n);
      s->moving[unheld++] = j;
    }
  }
  return unheld;
}

/* NaN if the step is too long to trust. */
static double value_of_next(const search *s) {
  for (size_t j = 0; j < s->n; j++) {
    if (fabs(s->next[j] - s->theta[j]) >
        longest_step(s->problem, s->theta, j)) {
      return NAN;
    }
  }
  return s->problem->value(s->next, NULL, s->problem->context);
}

typedef enum { MOVED, ARRIVED, STUCK } search_state;

static search_state take_step(search *s) {
  const size_t unheld = differentiate(s);
  const double noise = rounding_error(s->value);
  while (s->damping < MOST_DAMPING) {
    const double promised = propose(s, unheld);
    const double value = isnan(promised) ? NAN : value_of_next(s);
    const double fall = s->value - value;
    /* Heavy damping makes any step small, so proves nothing by it. */
    const bool arrived = promised * (1 + 1e4 * s->damping) < 100 * noise;
    /* A sum of very many terms can have more error than that `noise`, which
     * would hide the last small fall. */
    const double allowed = arrived ? 100 * noise : noise;
    if (fall > promised / 100 - allowed && fall > -allowed) {
      memcpy(s->theta, s->next, s->n * sizeof(double));
      s->value = value;
      s->damping *= fall > promised / 2 - noise ? 0.1 : 1;
      s->damping = fmax(LEAST_DAMPING, s->damping);
      return arrived ? ARRIVED : MOVED;
    }
    s->damping *= 8;
  }
  return STUCK;
}

minimum minimise_newton(const objective *problem, double *theta) {
  const void *scratch = vmaxget();
  search s = new_search(problem, theta);
  s.value = problem->value(theta, NULL, problem->context);
  search_state state = MOVED;
  for (int step = 0; step < MOST_NEWTON_STEPS && state == MOVED; step++) {
    R_CheckUserInterrupt();
    state = take_step(&s);
  }
  vmaxset(scratch);
  return (minimum){s.value, state == ARRIVED};
}
