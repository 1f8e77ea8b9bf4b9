#include "open_fit.h"

#include "open_hidden.h"
#include "open_maximum.h"
#include "profile.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

/* A rate with a logit beyond this is on its boundary. */
#define LOGIT_WALL 12

/* A number of fish beyond this many times the total catch has no limit. */
#define ENDLESS 1e4

/* A profile that rises by less than this all the way to a wall is flat. */
#define FLAT 1e-4

enum { MAX_RESTARTS = 3 };

/* The quantities reported ----------------------------------------------------
 */

typedef enum { RATE, MARKED, ABUNDANCE, ENTRIES } quantity_kind;

/* Each is profiled on a working scale: a rate on that of its predictor, and a
 * number of fish, less those known alive, as log(1 + number / unit). */
typedef struct {
  const open_model *model;
  int size; /* of the parameters */
  quantity_kind kind;
  const rate_model *rate;
  int first; /* parameter of that rate */
  int index; /* its level, or the occasion */
  double known;
  double unit;
} quantity;

int open_estimate_count(const open_model *model) {
  return model->survival.levels + model->capture.levels +
         (model->unmarked == MARKED_ONLY ? 0 : 3 * model->occasions);
}

static quantity nth_quantity(const open_model *m, int size, int k) {
  if (k < m->survival.levels) {
    return (quantity){m, size, RATE, &m->survival, 0, k, 0, 1};
  }
  k -= m->survival.levels;
  if (k < m->capture.levels) {
    return (quantity){m, size, RATE, &m->capture, first_capture(m), k, 0, 1};
  }
  k -= m->capture.levels;
  const quantity_kind kind = (quantity_kind)(MARKED + k / m->occasions);
  const occasion_counts c = m->counts[k % m->occasions];
  const double known = kind == MARKED      ? c.marked + c.missed
                       : kind == ABUNDANCE ? c.caught + c.missed
                                           : 0;
  const double unit = kind == ENTRIES ? m->entry_unit : known + 1;
  return (quantity){m, size, kind, NULL, 0, k % m->occasions, known, unit};
}

static hidden_stock stock_of(const quantity *q) {
  return (hidden_stock){q->index, q->kind == ABUNDANCE};
}

static double working_value(const double *theta, double *gradient,
                            const void *context) {
  const quantity *q = context;
  if (gradient) {
    memset(gradient, 0, (size_t)q->size * sizeof(double));
  }
  if (q->kind == RATE) {
    return rate_predictor(q->rate, q->index, theta + q->first,
                          gradient ? gradient + q->first : NULL);
  }
  const int entry = first_entry(q->model) + q->index;
  const double fish = q->kind == ENTRIES
                          ? theta[entry] * q->unit
                          : hidden_fish(q->model, stock_of(q), theta, gradient);
  if (gradient && q->kind == ENTRIES) {
    gradient[entry] = q->unit;
  }
  for (int j = 0; gradient && j < q->size; j++) {
    gradient[j] /= q->unit + fish;
  }
  return log1p(fish / q->unit);
}

static interval walls_of(const quantity *q) {
  if (q->kind != RATE) {
    return (interval){0,
                      log1p(ENDLESS * (1 + total_catch(q->model)) / q->unit)};
  }
  return q->rate->design ? (interval){-LOGIT_WALL, LOGIT_WALL}
                         : (interval){0, 1};
}

/* The value that a working value stands for, and its derivative. */
static sample natural(const quantity *q, double working) {
  const interval walls = walls_of(q);
  if (working <= walls.low + 1e-9) {
    return (sample){q->known, 0};
  }
  if (working >= walls.high - 1e-9) {
    return (sample){q->kind == RATE ? 1 : INFINITY, 0};
  }
  if (q->kind != RATE) {
    return (sample){q->known + q->unit * expm1(working),
                    q->unit * exp(working)};
  }
  const double chance = 1 / (1 + exp(-working));
  return q->rate->design ? (sample){chance, chance * (1 - chance)}
                         : (sample){working, 1};
}

/* Estimating one -------------------------------------------------------------
 */

typedef struct {
  open_maximum best;
  open_structure structure;
  spectrum information;
  double rise; /* in the negative log-likelihood */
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
                         double wall, bool *flat) {
  const quantity *q = target.context;
  const double from = natural(q, at).x;
  const double to = natural(q, wall).x;
  if (from == to) {
    return to;
  }
  const profile_limit limit = find_profile_limit(
      &f->best.problem, f->best.theta, target, wall, f->rise, f->visited);
  if (limit.rise < -BETTER_MINIMUM && !f->better) {
    f->better = new_reals((size_t)q->size);
    memcpy(f->better, f->visited, (size_t)q->size * sizeof(double));
  }
  *flat |= limit.at_wall && limit.rise < FLAT &&
           fabs(to - from) > (q->kind == RATE ? 0.05 : q->unit);
  return natural(q, limit.at).x;
}

/* The profile allows for the error in the parameters. Even if they were known,
 * the hidden fish would not be. */
static void add_own_variation(const fitting *f, const quantity *q,
                              open_estimate *e) {
  const double variance = hidden_variance(q->model, stock_of(q), f->best.theta);
  const double reach = sqrt(2 * f->rise * variance);
  e->variance += variance;
  e->limits.low =
      fmax(q->known, e->value - hypot(e->value - e->limits.low, reach));
  e->limits.high = e->value + hypot(e->limits.high - e->value, reach);
}

/* Overwrites `loading`, whose products with other loadings are covariances. */
static open_estimate estimate_quantity(fitting *f, const quantity *q,
                                       double *loading) {
  const double at = working_value(f->best.theta, f->gradient, q);
  const sample value = natural(q, at);
  load_on_spectrum(&f->information, f->gradient, loading);
  const double error = sqrt(dot(loading, loading, f->information.rank));
  const interval walls = walls_of(q);
  const double widest = fmin(1, (walls.high - walls.low) / 5);
  const profile_target target = {
      working_value, q, error > 1e-9 ? fmin(error, widest) : widest / 10};
  bool flat = isinf(value.x);
  open_estimate e = {value.x, pow(error * value.f, 2), {0, 0}, NOTE_NONE};
  e.limits.low = fmin(value.x, find_limit(f, target, at, walls.low, &flat));
  e.limits.high = fmax(value.x, find_limit(f, target, at, walls.high, &flat));
  for (int k = 0; k < f->information.rank; k++) {
    loading[k] *= value.f;
  }
  if (flat) {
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
    const double x = natural(q, working_value(f->best.theta, NULL, q)).x;
    return (open_estimate){x, 0, {x, x}, NOTE_NONE};
  }
  return stands == CONFOUNDED ? no_estimate(NOTE_CONFOUNDED)
                              : estimate_quantity(f, q, loading);
}

/* Estimating all -------------------------------------------------------------
 */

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

open_fit fit_open_model(open_model model, double rise) {
  fitting f = {.best = find_open_maximum(&model), .rise = rise / 2};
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
