#include "tagging/estimands.h"

#include "tagging/unseen.h"

#include <R_ext/Memory.h>
#include <math.h>

/* A number of fish beyond this many times the total catch has no limit. */
#define ENDLESS 1e4

/* The context of an estimand: a level of a rate, or a place in the counts. */
typedef struct {
  const open_model *model;
  int index;
} place;

static const place *new_place(const open_model *m, int index) {
  place *at = (place *)R_alloc(1, sizeof(place));
  *at = (place){m, index};
  return at;
}

/* Rates -------------------------------------------------------------------- */

static double survival(const double *theta, double *gradient,
                       const void *context) {
  const place *at = context;
  clear_gradient(at->model, gradient);
  return rate_predictor(&at->model->survival, at->index, theta, gradient);
}

static double capture(const double *theta, double *gradient,
                      const void *context) {
  const place *at = context;
  const int first = first_capture(at->model);
  clear_gradient(at->model, gradient);
  return rate_predictor(&at->model->capture, at->index, theta + first,
                        gradient ? gradient + first : NULL);
}

static estimand *add_rate(const open_model *m, const rate_model *rate,
                          smooth_function value, estimand *out) {
  for (int level = 0; level < rate->levels; level++) {
    const place *at = new_place(m, level);
    *out++ = rate->design ? logit_probability(value, at)
                          : probability(value, at, false);
  }
  return out;
}

/* Survival from an occasion until its group is next fished. */
static double survival_product(const double *theta, double *gradient,
                               const void *context) {
  const place *at = context;
  const open_model *m = at->model;
  const int group = at->index / m->occasions;
  const int first = at->index % m->occasions;
  open_step *s = project_group(m, group, theta);
  double product = 1;
  int end = first;
  do {
    s[end].d_phi = product;
    product *= s[end++].phi;
  } while (end < m->occasions - 1 &&
           !m->counts[at->index - first + end].fished);
  double later = 1;
  for (int i = end - 1; i >= first; i--) {
    s[i].d_phi *= later;
    later *= s[i].phi;
  }
  if (gradient) {
    clear_gradient(m, gradient);
    trace_group(m, group, s, gradient);
  }
  return product;
}

/* Numbers of fish ---------------------------------------------------------- */

static double known_alive(const open_model *m, unseen_stock stock) {
  const occasion_counts c = m->counts[stock.occasion];
  return (stock.with_unmarked ? c.caught : c.marked) + c.missed;
}

/* The index counts through M and then N. */
static double fish_alive(const double *theta, double *gradient,
                         const void *context) {
  const place *at = context;
  const unseen_stock stock = nth_stock(at->model, at->index);
  clear_gradient(at->model, gradient);
  return known_alive(at->model, stock) +
         unseen_fish(at->model, stock, theta, gradient);
}

/* No more fish can be marked than were released. */
static interval range_alive(const open_model *m, unseen_stock stock) {
  const double known = known_alive(m, stock);
  double most = stock.with_unmarked ? INFINITY : known;
  for (int i = 0; i < stock.occasion; i++) {
    most += m->counts[i].released - m->counts[i].seen_again;
  }
  return (interval){known, most};
}

static double entries(const double *theta, double *gradient,
                      const void *context) {
  const place *at = context;
  const int j = first_entry(at->model) + at->index;
  if (gradient) {
    clear_gradient(at->model, gradient);
    gradient[j] = at->model->entry_unit;
  }
  return theta[j] * at->model->entry_unit;
}

static void add_numbers_of_fish(const open_model *m, estimand *out) {
  const double endless = ENDLESS * (1 + total_catch(m));
  for (int k = 0; k < 2 * m->occasions; k++) {
    const interval range = range_alive(m, nth_stock(m, k));
    *out++ = amount(fish_alive, new_place(m, k), range, range.low + 1, endless);
  }
  for (int i = 0; i < m->occasions; i++) {
    *out++ = amount(entries, new_place(m, i), (interval){0, INFINITY},
                    m->entry_unit, endless);
  }
}

/* All of them -------------------------------------------------------------- */

int first_number_of_fish(const open_model *m) {
  return m->survival.levels + m->capture.levels + m->skips;
}

int open_estimand_count(const open_model *m) {
  return first_number_of_fish(m) +
         (m->unmarked == MARKED_ONLY ? 0 : 3 * m->occasions);
}

const estimand *open_estimands(const open_model *m) {
  estimand *all =
      (estimand *)R_alloc((size_t)open_estimand_count(m), sizeof(estimand));
  estimand *out = add_rate(m, &m->survival, survival, all);
  out = add_rate(m, &m->capture, capture, out);
  for (int k = 0; k < m->skips; k++) {
    *out++ = probability(survival_product, new_place(m, m->skipping[k]),
                         m->survival.design != NULL);
  }
  if (m->unmarked != MARKED_ONLY) {
    add_numbers_of_fish(m, out);
  }
  return all;
}
