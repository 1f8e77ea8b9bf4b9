#include "tagging/open_fit.h"

#include "inference/profile.h"
#include "tagging/starting_values.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

enum { MAX_RESTARTS = 3 };

/* A ridge is at least this long, as a chance or as a share of a number of fish,
 * and the negative log-likelihood rises along it by less than this slope. */
#define LEAST_RIDGE 2e-3
#define RIDGE_SLOPE 5e-4

/* Estimating one ----------------------------------------------------------- */

typedef struct {
  open_maximum best;
  open_structure structure;
  spectrum information;
  double rise; /* in the negative log-likelihood */
  bool sparse; /* whether the data could leave a ridge that the design does not
                */
  double *gradient;
  double *visited; /* the parameters at the last limit found */
  double *better;  /* a higher likelihood than `best`, if one turned up */
} fitting;

typedef enum { FIXED, CONFOUNDED, ESTIMABLE } standing;

static standing standing_of(const fitting *f, const quantity *q) {
  working_value(f->structure.typical, f->gradient, q);
  for (int j = 0; j < q->size; j++) {
    f->gradient[j] *= f->best.problem.lower[j] < f->best.problem.upper[j];
  }
  if (dot(f->gradient, f->gradient, q->size) == 0) {
    return FIXED;
  }
  const double unknown =
      load_on_spectrum(&f->structure.directions, f->gradient, f->visited);
  return unknown > 1e-4 ? CONFOUNDED : ESTIMABLE;
}

/* Tells through `flat` if the data cannot choose between here and the wall. */
static double find_limit(fitting *f, profile_target target, double at,
                         double bound, bool *flat) {
  const quantity *q = target.context;
  const double from = natural_value(q, at).x;
  const double to = natural_value(q, bound).x;
  if (from == to) {
    return to;
  }
  const profile_limit limit = find_profile_limit(
      &f->best.problem, f->best.theta, target, bound, f->rise, f->visited);
  if (limit.rise < -BETTER_MINIMUM && !f->better) {
    f->better = new_reals((size_t)q->size);
    memcpy(f->better, f->visited, (size_t)q->size * sizeof(double));
  }
  *flat |= limit.at_bound && limit.rise < FLAT_PROFILE &&
           fabs(to - from) > (is_chance(q) ? 0.05 : fmax(1, from / 20));
  return natural_value(q, limit.at).x;
}

/* A ridge can end short of both walls, as when a survival and a capture have a
 * fixed product. Which ones have depends on the counts that are zero, and so
 * does not show in the design. */
static bool lies_on_ridge(const fitting *f, const quantity *q, double value,
                          interval limits) {
  const double scale = is_chance(q) ? 1 : value + q->unit;
  for (int way = -1; way <= 1; way += 2) {
    const double room = fabs((way < 0 ? limits.low : limits.high) - value);
    const double goal = value + way * fmin(room / 2, scale / 10);
    if (room > 2 * LEAST_RIDGE * scale) {
      const profile_limit reached =
          probe_profile(&f->best.problem, f->best.theta,
                        (profile_target){working_value, q, 0},
                        working_for(q, goal), f->visited);
      const double moved = fabs(natural_value(q, reached.at).x - value) / scale;
      if (moved > LEAST_RIDGE && reached.rise < RIDGE_SLOPE * moved) {
        return true;
      }
    }
  }
  return false;
}

/* The profile allows for the error in the parameters. Even if they were known,
 * the hidden fish would not be. */
static void add_own_variation(const fitting *f, const quantity *q,
                              open_estimate *e) {
  const double variance = unseen_variance(q->model, stock_of(q), f->best.theta);
  const double reach = sqrt(2 * f->rise * variance);
  e->variance += variance;
  e->limits.low =
      fmax(q->known, e->value - hypot(e->value - e->limits.low, reach));
  e->limits.high =
      fmin(most_of(q), e->value + hypot(e->limits.high - e->value, reach));
}

/* Overwrites `loading`, whose products with other loadings are covariances. */
static open_estimate estimate_quantity(fitting *f, const quantity *q,
                                       double *loading) {
  const double at = working_value(f->best.theta, f->gradient, q);
  const sample value = natural_value(q, at);
  load_on_spectrum(&f->information, f->gradient, loading);
  const double error = sqrt(dot(loading, loading, f->information.rank));
  const interval bounds = walls_of(q);
  const double widest = fmin(1, (bounds.high - bounds.low) / 5);
  const profile_target target = {
      working_value, q, error > 1e-9 ? fmin(error, widest) : widest / 10};
  bool flat = isinf(value.x);
  open_estimate e = {value.x, pow(error * value.f, 2), {0, 0}, NOTE_NONE};
  e.limits.low = fmin(value.x, find_limit(f, target, at, bounds.low, &flat));
  e.limits.high = fmax(value.x, find_limit(f, target, at, bounds.high, &flat));
  for (int k = 0; k < f->information.rank; k++) {
    loading[k] *= value.f;
  }
  if (flat || (f->sparse && lies_on_ridge(f, q, value.x, e.limits))) {
    return (open_estimate){NAN, NAN, e.limits, NOTE_UNDETERMINED};
  }
  if (value.f == 0) {
    return (open_estimate){value.x, NAN, e.limits, NOTE_BOUNDARY};
  }
  if (q->kind == MARKED || q->kind == ABUNDANCE) {
    add_own_variation(f, q, &e);
  }
  return e;
}

static open_estimate report_quantity(fitting *f, const quantity *q,
                                     double *loading) {
  const standing stands = standing_of(f, q);
  if (stands == FIXED) {
    const double x = natural_value(q, working_value(f->best.theta, NULL, q)).x;
    return (open_estimate){x, 0, {x, x}, NOTE_NONE};
  }
  return stands == CONFOUNDED ? no_estimate(NOTE_CONFOUNDED)
                              : estimate_quantity(f, q, loading);
}

/* Estimating all ----------------------------------------------------------- */

static void estimate_all(fitting *f, const open_model *model, open_fit *fit) {
  const int size = f->best.problem.size;
  const size_t count = (size_t)open_estimate_count(model);
  f->information =
      decompose(free_hessian(&f->best.problem, f->best.theta), size, 1e-8);
  const size_t rank = (size_t)f->information.rank;
  open_estimate *estimates =
      (open_estimate *)R_alloc(count, sizeof(open_estimate));
  double *loadings = new_reals(count * rank);
  double *covariance = new_reals(count * count);
  for (size_t k = 0; k < count; k++) {
    const quantity q = nth_quantity(model, size, (int)k);
    estimates[k] = report_quantity(f, &q, loadings + k * rank);
    for (size_t other = 0; other < k; other++) {
      covariance[k * count + other] = covariance[other * count + k] =
          dot(loadings + k * rank, loadings + other * rank, (int)rank);
    }
    covariance[k * count + k] = estimates[k].variance;
  }
  fit->estimates = estimates;
  fit->covariance = covariance;
}

static bool has_empty_margin(const open_model *m) {
  double at_large = 0;
  for (int k = 0; k < m->occasions * m->groups; k++) {
    const occasion_counts c = m->counts[k];
    const bool last = (k + 1) % m->occasions == 0;
    if (c.fished &&
        ((at_large > 0 && c.marked == 0) || (!last && c.seen_again == 0))) {
      return true;
    }
    at_large = last ? 0 : at_large + c.released;
  }
  return false;
}

open_fit fit_open_model(open_model model, double rise) {
  fitting f = {.best = find_open_maximum(&model),
               .rise = rise / 2,
               .sparse = has_empty_margin(&model)};
  f.structure = find_open_structure(&model, &f.best.problem);
  f.gradient = new_reals((size_t)f.best.problem.size);
  f.visited = new_reals((size_t)f.best.problem.size);
  open_fit fit = {.rank = f.structure.directions.rank};
  estimate_all(&f, &model, &fit);
  /* Profiles range widely, and may come upon a higher peak. */
  for (int restart = 0; f.better && restart < MAX_RESTARTS; restart++) {
    f.best.theta = f.better;
    f.better = NULL;
    f.best.found = minimise_in_box(&f.best.problem, f.best.theta);
    estimate_all(&f, &model, &fit);
  }
  const size_t cells = (size_t)model.occasions * (size_t)model.groups;
  occasion_chances *chances =
      (occasion_chances *)R_alloc(cells, sizeof(occasion_chances));
  open_expectations(&model, f.best.theta, chances, new_reals(cells));
  fit.chances = chances;
  fit.log_likelihood = -f.best.found.value;
  fit.converged = f.best.found.converged && !f.better;
  return fit;
}
