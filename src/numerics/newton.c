#include "numerics/newton.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <float.h>
#include <math.h>
#include <string.h>

enum { MAX_NEWTON_STEPS = 1000 };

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
  double *trial;  /* where the next step would land */
  double *system; /* scratch for a Hessian */
  double *spare;  /* scratch for a gradient */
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
                  .trial = new_reals(n),
                  .system = new_reals(n * n),
                  .spare = new_reals(n),
                  .moving = (size_t *)R_alloc(n, sizeof(size_t))};
}

/* The Hessian -------------------------------------------------------------- */

/* A step towards the inside of the box, which is shorter near a bound because a
 * likelihood can be singular there. */
static double nudge(const search *s, size_t j) {
  const double below = s->theta[j] - s->problem->lower[j];
  const double above = s->problem->upper[j] - s->theta[j];
  const double room = fmin(fmin(below, above), fmax(1, fabs(s->theta[j])));
  return (above < below ? -1e-6 : 1e-6) * fmax(room, 1e-2);
}

/* Column j, from the gradients at theta[j] + step and `behind` that. */
static void difference(search *s, size_t j, double step, double behind) {
  const objective *problem = s->problem;
  double *column = s->hessian + j * s->n;
  const double *base = s->gradient;
  const double at = s->theta[j];
  if (behind != step) {
    s->theta[j] = at + step - behind;
    problem->gradient(s->theta, s->spare, problem->context);
    base = s->spare;
  }
  s->theta[j] = at + step;
  problem->gradient(s->theta, column, problem->context);
  s->theta[j] = at;
  for (size_t k = 0; k < s->n; k++) {
    column[k] = (column[k] - base[k]) / behind;
  }
}

static bool is_held(const search *s, size_t j) {
  return (s->theta[j] <= s->problem->lower[j] && s->gradient[j] >= 0) ||
         (s->theta[j] >= s->problem->upper[j] && s->gradient[j] <= 0);
}

static double curvature(const search *s, size_t j, size_t k) {
  return (s->hessian[j * s->n + k] + s->hessian[k * s->n + j]) / 2;
}

double *free_hessian(const objective *problem, const double *theta) {
  search s = new_search(problem, new_reals((size_t)problem->size));
  memcpy(s.theta, theta, s.n * sizeof(double));
  size_t count = 0;
  for (size_t j = 0; j < s.n; j++) {
    const double step = nudge(&s, j);
    const double back = theta[j] - step;
    if (back > problem->lower[j] && back < problem->upper[j]) {
      difference(&s, j, step, 2 * step);
      s.moving[count++] = j;
    }
  }
  for (size_t a = 0; a < count * count; a++) {
    const size_t j = s.moving[a / count];
    const size_t k = s.moving[a % count];
    s.system[j * s.n + k] = curvature(&s, j, k);
  }
  return s.system;
}

/* One step ----------------------------------------------------------------- */

/* Solves for the first `count` moving parameters, into `spare`, given the steps
 * that the others already have in `trial`. */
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
      s->spare[a] -= curvature(s, j, k) * (s->trial[k] - s->theta[k]);
    }
  }
  return solve_definite(s->system, s->spare, (int)count);
}

/* Moves `trial` towards the solution in `spare` until a parameter meets its
 * bound. Returns that one's place among the moving, or `count` if none does. */
static size_t advance(search *s, size_t count) {
  double fraction = 1;
  double stop = 0;
  size_t first = count;
  for (size_t a = 0; a < count; a++) {
    const size_t j = s->moving[a];
    const double way = s->spare[a] += s->theta[j] - s->trial[j];
    const double bound = way < 0 ? s->problem->lower[j] : s->problem->upper[j];
    if (way != 0 && (bound - s->trial[j]) / way < fraction) {
      fraction = fmax(0, (bound - s->trial[j]) / way);
      stop = bound;
      first = a;
    }
  }
  for (size_t a = 0; a < count; a++) {
    const size_t j = s->moving[a];
    const double moved =
        a == first ? stop : s->trial[j] + fraction * s->spare[a];
    s->trial[j] = fmin(s->problem->upper[j], fmax(s->problem->lower[j], moved));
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
      slope += s->hessian[j * s->n + k] * (s->trial[k] - s->theta[k]) / 2;
    }
    fall -= slope * (s->trial[j] - s->theta[j]);
  }
  return fall;
}

/* Sets `trial`, and returns the fall that the quadratic model promises there,
 * or NaN if the damping is too light for the model to have a minimum. Each
 * parameter that meets a bound stays on it while the rest are solved again. */
static double propose(search *s, size_t unheld) {
  memcpy(s->trial, s->theta, s->n * sizeof(double));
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
static size_t measure_slopes(search *s) {
  s->problem->gradient(s->theta, s->gradient, s->problem->context);
  size_t unheld = 0;
  for (size_t j = 0; j < s->n; j++) {
    if (!is_held(s, j)) {
      const double step = nudge(s, j);
      difference(s, j, step, step);
      s->moving[unheld++] = j;
    }
  }
  return unheld;
}

/* A leap could land on a plateau, such as a logit's, with no slope back. */
static bool is_leap(const search *s) {
  for (size_t j = 0; j < s->n; j++) {
    if (isinf(s->problem->upper[j]) &&
        fabs(s->trial[j] - s->theta[j]) > 1 + fabs(s->theta[j]) / 2) {
      return true;
    }
  }
  return false;
}

typedef enum { MOVED, ARRIVED, STUCK } progress;

static progress take_step(search *s) {
  const size_t unheld = measure_slopes(s);
  const double noise = 1e-11 + 16 * DBL_EPSILON * fabs(s->value);
  while (s->damping < MOST_DAMPING) {
    const double promised = propose(s, unheld);
    const double value = isnan(promised) || is_leap(s)
                             ? NAN
                             : s->problem->value(s->trial, s->problem->context);
    const double fall = s->value - value;
    if (fall > promised / 100 - noise && fall > -noise) {
      /* Heavy damping makes any step small, so proves nothing by it. */
      const bool arrived = promised * (1 + 1e4 * s->damping) < 100 * noise;
      memcpy(s->theta, s->trial, s->n * sizeof(double));
      s->value = value;
      s->damping *= fall > promised / 2 - noise ? 0.1 : 1;
      s->damping = fmax(LEAST_DAMPING, s->damping);
      return arrived ? ARRIVED : MOVED;
    }
    s->damping *= 8;
  }
  return STUCK;
}

minimum minimise_in_box(const objective *problem, double *theta) {
  const void *scratch = vmaxget();
  search s = new_search(problem, theta);
  s.value = problem->value(theta, problem->context);
  progress state = MOVED;
  for (int step = 0; step < MAX_NEWTON_STEPS && state == MOVED; step++) {
    R_CheckUserInterrupt();
    state = take_step(&s);
  }
  vmaxset(scratch);
  return (minimum){s.value, state == ARRIVED};
}
