#include "tagging/estimands.h"

#include "tagging/unseen.h"

#include <R_ext/Memory.h>
#include <math.h>

/* The context of an estimand: a place in the counts, and perhaps another. */
typedef struct {
  const open_model *model;
  int index;
  int end;
} place;

static const place *new_place(const open_model *m, int index, int end) {
  place *at = (place *)R_alloc(1, sizeof(place));
  *at = (place){m, index, end};
  return at;
}

static double survival_product(const double *theta, double *gradient,
                               const void *context) {
  const place *at = context;
  const open_model *m = at->model;
  const int group = at->index / m->occasions;
  const int first = at->index % m->occasions;
  open_step *s = project_group(m, group, theta);
  double product = 1;
  const int end = first + at->end - at->index;
  for (int i = first; i < end; i++) {
    s[i].d_phi = product;
    product *= s[i].phi;
  }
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
  const double largest = UNBOUNDED_RATIO * (1 + total_catch(m));
  for (int k = 0; k < 2 * m->occasions; k++) {
    const interval range = range_alive(m, nth_stock(m, k));
    *out++ =
        amount(fish_alive, new_place(m, k, 0), range, range.low + 1, largest);
  }
  for (int i = 0; i < m->occasions; i++) {
    *out++ = amount(entries, new_place(m, i, 0), (interval){0, INFINITY},
                    m->entry_unit, largest);
  }
}

/* The run -------------------------------------------------------------------
 */

static double fish_seen(const open_model *m) {
  double seen = 0;
  for (int i = 0; i < m->occasions; i++) {
    seen += m->counts[i].caught - m->counts[i].marked;
  }
  return seen;
}

/* The fish that come and go unseen, for each that stays, if they come evenly
 * over an interval with this survival; and its derivative. */
static sample passing_share(double phi) {
  const double x = fmax(1e-12, phi) - 1;
  if (x > -1e-4) {
    return (sample){-x / 2 + x * x / 3, -0.5 + 2 * x / 3};
  }
  return (sample){log1p(x) / x - 1, (x / (1 + x) - log1p(x)) / (x * x)};
}

/* A survival of its own, that no fish is known to have achieved, is estimated
 * as zero. That would let any number of fish pass through. */
static bool survival_is_measured(const open_model *m, int occasion) {
  bool measured = m->survival.design || !isnan(m->known[occasion].phi);
  for (int i = 0; i < m->occasions; i++) {
    measured |= isnan(m->known[i].phi) &&
                m->survival.level[i] == m->survival.level[occasion] &&
                m->counts[i].seen_again + m->counts[i].missed > 0;
  }
  return measured;
}

/* The index says whether it is gross. */
static double run_size(const double *theta, double *gradient,
                       const void *context) {
  const place *at = context;
  const open_model *m = at->model;
  open_step *s = project_group(m, 0, theta);
  clear_gradient(m, gradient);
  double fish = fish_seen(m);
  for (int i = m->first_sample, before = i; i < m->occasions; i++) {
    const double entries = theta[first_entry(m) + i] * m->entry_unit;
    const sample passing =
        at->index && i > before && survival_is_measured(m, before)
            ? passing_share(s[before].phi)
            : (sample){0, 0};
    const double unseen = (1 - s[i].p) * s[i].chi + passing.x;
    fish += entries * unseen;
    s[i].d_p = -entries * s[i].chi;
    s[i].d_chi = entries * (1 - s[i].p);
    s[before].d_phi += entries * passing.f;
    if (gradient) {
      gradient[first_entry(m) + i] = m->entry_unit * unseen;
    }
    before = m->counts[i].fished ? i : before;
  }
  if (gradient) {
    trace_group(m, 0, s, gradient);
  }
  return fish;
}

/* All of them -------------------------------------------------------------- */

const estimand *open_estimands(const open_model *m, const open_request *r,
                               int *count) {
  const int most = r->survivals + r->captures + r->products + 3 * m->occasions;
  estimand *all = (estimand *)R_alloc((size_t)most, sizeof(estimand));
  int n = 0;
  for (int level = 0; r->quantity == OCCASION_TERMS && level < r->survivals;
       level++) {
    all[n++] = level_estimand(&m->survival, level);
  }
  for (int level = 0; r->quantity == OCCASION_TERMS && level < r->captures;
       level++) {
    all[n++] = level_estimand(&m->capture, level);
  }
  for (int k = 0; r->quantity < RUN_SIZE && k < r->products; k++) {
    all[n++] = probability(survival_product, new_place(m, r->from[k], r->to[k]),
                           m->survival.design != NULL);
  }
  if (r->quantity == OCCASION_TERMS && m->unmarked != MARKED_ONLY) {
    add_numbers_of_fish(m, all + n);
    n += 3 * m->occasions;
  } else if (r->quantity >= RUN_SIZE) {
    const double seen = fish_seen(m);
    all[n++] = amount(run_size, new_place(m, r->quantity == GROSS_RUN_SIZE, 0),
                      (interval){seen, INFINITY}, seen + 1,
                      UNBOUNDED_RATIO * (seen + 1));
  }
  *count = n;
  return all;
}

/* The fish of the run that are never seen are Poisson. */
double own_variance(const open_model *m, const open_request *r, int k,
                    const double *theta) {
  if (r->quantity >= RUN_SIZE) {
    const place at = {m, r->quantity == GROSS_RUN_SIZE, 0};
    return run_size(theta, NULL, &at) - fish_seen(m);
  }
  const int stock = k - r->survivals - r->captures - r->products;
  return r->quantity == OCCASION_TERMS && stock >= 0 && stock < 2 * m->occasions
             ? unseen_variance(m, nth_stock(m, stock), theta)
             : 0;
}
