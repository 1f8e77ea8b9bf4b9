#include "tagging/starting_values.h"

#include <R_ext/Memory.h>
#include <math.h>

/* From -1 to 1, with no pattern, and the same on every run. */
static double irregular(int k) {
  return sin(1.0 + (double)k * k);
}

/* A design's columns are orthogonal, with a mean square of one, so this is the
 * least-squares way to give every level the same rate. */
static void set_rate(const rate_model *rate, double value, double *theta) {
  for (int j = 0; j < rate->columns; j++) {
    theta[j] = rate->design ? 0 : value;
    for (int level = 0; rate->design && level < rate->levels; level++) {
      theta[j] += rate->design[level + j * rate->levels] *
                  log(value / (1 - value)) / rate->levels;
    }
  }
}

/* `phi` is the survival over the longest interval. */
static void set_rates(const open_model *m, double phi, double p,
                      double *theta) {
  double longest = 0;
  for (int k = 0; k < m->occasions * m->groups; k++) {
    longest = fmax(longest, m->duration[k]);
  }
  set_rate(&m->survival, fmax(1e-6, pow(phi, 1 / longest)), theta);
  set_rate(&m->capture, p, theta + first_capture(m));
}

/* The maximum -------------------------------------------------------------- */

/* If every marked fish survived, this share of them would be caught. */
static double least_capture_rate(const open_model *m) {
  double recaptured = 0.5;
  double chances = 1;
  for (int k = 0; k < m->occasions * m->groups; k++) {
    const occasion_counts c = m->counts[k];
    recaptured += c.seen_again;
    chances += k % m->occasions < m->occasions - 1 ? c.released + c.missed : 0;
  }
  return recaptured / chances;
}

/* Sparse data can have more than one peak, so the starts alternate a high and a
 * low survival. All but the first two also tilt each effect on a logit. */
static open_maximum climb_from(open_model *model, int start) {
  const double phi = start % 2 == 0 ? 0.9 : 0.3;
  const double p = least_capture_rate(model) * (1 - phi / 2) + 1e-6;
  model->entry_unit = 1;
  open_maximum m = {open_problem(model), NULL, {0, false}};
  m.theta = new_reals((size_t)m.problem.size);
  set_rates(model, phi, p, m.theta);
  for (int j = 0; start >= 2 && j < m.problem.size; j++) {
    m.theta[j] += isinf(m.problem.upper[j]) ? 2 * irregular(j + 7 * start) : 0;
  }
  if (model->unmarked != MARKED_ONLY) {
    start_entries(model, m.theta);
    m.problem = open_problem(model);
  }
  m.found = minimise_in_box(&m.problem, m.theta);
  return m;
}

open_maximum find_open_maximum(open_model *model) {
  const int starts = model->survival.design || model->capture.design ? 12 : 2;
  open_maximum best = climb_from(model, 0);
  double entry_unit = model->entry_unit;
  for (int start = 1; start < starts; start++) {
    const open_maximum next = climb_from(model, start);
    if (next.found.value < best.found.value - 1e-6) {
      best = next;
      entry_unit = model->entry_unit;
    }
  }
  model->entry_unit = entry_unit;
  return best;
}

/* Its structure ------------------------------------------------------------ */

/* All that the data can show: for each occasion its two chances and its
 * unmarked catch, with zeros for those that no fish could reveal. */
enum { OBSERVABLES = 3 };

typedef struct {
  const open_model *model;
  occasion_chances *chances;
  double *unmarked_catch;
} observer;

static void add_observables(const observer *o, const double *theta,
                            double weight, double *sums) {
  const open_model *m = o->model;
  open_expectations(m, theta, o->chances, o->unmarked_catch);
  double at_large = 0;
  for (int k = 0; k < m->occasions * m->groups; k++, sums += OBSERVABLES) {
    const occasion_counts c = m->counts[k];
    const bool sampled = samples_unmarked(m, k % m->occasions);
    sums[0] += c.released > 0 ? weight * o->chances[k].seen_again : 0;
    sums[1] += at_large > 0 ? weight * o->chances[k].seen_now : 0;
    sums[2] +=
        sampled ? weight * log1p(o->unmarked_catch[k] / m->entry_unit) : 0;
    at_large = (k + 1) % m->occasions == 0 ? 0 : at_large + c.released;
  }
}

static bool catches_nothing(const open_model *m, int level) {
  for (int k = 0; k < m->occasions * m->groups; k++) {
    if (m->capture.level[k] == level && m->counts[k].caught > 0) {
      return false;
    }
  }
  return true;
}

/* Irregular, so that no two rates agree by accident. */
static double *typical_point(const open_model *m, const objective *problem) {
  double *theta = new_reals((size_t)problem->size);
  set_rates(m, 0.7, 0.4, theta);
  for (int j = 0; j < problem->size; j++) {
    const double jitter = irregular(j) / 10;
    if (j >= first_entry(m)) {
      theta[j] = problem->upper[j] > 0 ? 1 + jitter : 0;
    } else {
      theta[j] += jitter * (isinf(problem->upper[j]) ? 1 : 1 - theta[j]);
    }
  }
  /* An occasion that caught nothing shows nothing of the fish then alive. */
  for (int level = 0; !m->capture.design && level < m->capture.levels;
       level++) {
    theta[first_capture(m) + level] *= !catches_nothing(m, level);
  }
  return theta;
}

open_structure find_open_structure(const open_model *model,
                                   const objective *problem) {
  const size_t n = (size_t)problem->size;
  const size_t cells = (size_t)model->occasions * (size_t)model->groups;
  const size_t rows = OBSERVABLES * cells;
  const observer o = {
      model, (occasion_chances *)R_alloc(cells, sizeof(occasion_chances)),
      new_reals(cells)};
  double *theta = typical_point(model, problem);
  double *jacobian = new_reals(rows * n);
  for (size_t j = 0; j < n; j++) {
    const double at = theta[j];
    for (int side = -1; side <= 1 && problem->upper[j] > 0; side += 2) {
      theta[j] = at + side * 1e-6;
      add_observables(&o, theta, side / 2e-6, jacobian + j * rows);
    }
    theta[j] = at;
  }
  double *product = new_reals(n * n);
  for (size_t k = 0; k < n * n; k++) {
    product[k] =
        dot(jacobian + k / n * rows, jacobian + k % n * rows, (int)rows);
  }
  /* A column of mere rounding error must not be scaled up to look real. */
  for (size_t j = 0; j < n; j++) {
    product[j * n + j] *= product[j * n + j] > 1e-16;
  }
  return (open_structure){theta, decompose(product, (int)n, 1e-11)};
}
