#include "depletion/season_forecast.h"

#include "inference/profile.h"
#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

/* The catch is q E times the stock when half of it has been taken. So a dose q
 * E of 2 would take every fish. */
#define MOST_DOSE (2 - 1e-6)

static double share_caught(double dose) {
  return dose / (1 + dose / 2);
}

/* Projecting --------------------------------------------------------------- */

/* The log of a catch or stock over the stock at the end of the season. */
typedef struct {
  double value;
  double by_log_q;
  double by_error; /* the last of the index */
  double by_mortality;
  double variance; /* from the errors to come */
  double skew;     /* of the mean above the median */
} log_share;

/* The stock after the steps so far, and the error of the last. */
typedef struct {
  log_share stock;
  log_share caught;
  double now;
  double error_time;
  double carried;    /* the correlation of that error with the last one known */
  double covariance; /* of that error with the stock */
} projection;

typedef struct {
  const season_model *m;
  const season *s;
  double log_q;
  double error;
  double mortality;
} fishery;

static void pass_time(const fishery *f, double until, projection *p) {
  p->stock.value -= f->mortality * (until - p->now);
  p->stock.by_mortality -= until - p->now;
  p->now = until;
}

/* Adds a function of the dose, whose elasticity in it is `slope`. */
static log_share with_factor(const projection *p, double factor, double slope,
                             double error_variance) {
  log_share x = p->stock;
  x.value += log(factor);
  x.by_log_q += slope;
  x.by_error += slope * p->carried;
  x.variance += slope * (2 * p->covariance + slope * error_variance);
  return x;
}

static void fish_one_step(const fishery *f, double time, double effort,
                          projection *p) {
  const season_model *m = f->m;
  const season *s = f->s;
  const double carry =
      pow(m->errors.correlation, (time - p->error_time) / s->step);
  p->error_time = time;
  p->carried *= carry;
  p->covariance *= carry;
  const double variance = m->variance * (1 - p->carried * p->carried);
  const double mean =
      effort * exp(f->log_q + p->carried * f->error + variance / 2);
  const double dose = fmin(mean, MOST_DOSE);
  const double uncapped = mean < MOST_DOSE ? 1 : 0;
  const double loss = -uncapped * dose / (1 - dose * dose / 4);
  pass_time(f, time + s->step / 2, p);
  p->caught =
      with_factor(p, share_caught(dose), uncapped / (1 + dose / 2), variance);
  p->caught.skew = variance / 2;
  p->stock = with_factor(p, 1 - share_caught(dose), loss, variance);
  p->covariance += loss * variance;
  pass_time(f, time + s->step, p);
}

/* A catch or a stock, after a season's `step` and then any plan. */
typedef struct {
  const season_outlook *o;
  int step;
  fishing_plan plan;
  bool is_catch;
} outcome;

/* It leaves the season's stock followed. */
static log_share project(const outcome *x, const double *theta) {
  const season_model *m = x->o->solution->model;
  const season *s = x->o->s;
  follow_stock(m, s, theta);
  const fishery f = {m, s, log_catchability(m, s, theta, 0, NULL),
                     index_error(m, s, theta, s->rows - 1, 0, NULL),
                     mortality_at(m, theta)};
  projection p = {.now = s->time[x->step] + s->step,
                  .error_time = s->time[s->step_of[s->rows - 1]],
                  .carried = 1};
  for (int h = 0; h < x->plan.steps; h++) {
    fish_one_step(&f, x->plan.time[h], x->plan.effort[h], &p);
  }
  return x->is_catch ? p.caught : p.stock;
}

static double outcome_value(const double *theta, double *gradient,
                            const void *context) {
  const outcome *x = context;
  const season_model *m = x->o->solution->model;
  const season *s = x->o->s;
  const log_share share = project(x, theta);
  if (gradient) {
    memset(gradient, 0, (size_t)m->size * sizeof(double));
  }
  const double factor = exp(share.value);
  const double value =
      factor * stock_left(m, s, theta, x->step, factor, gradient);
  if (gradient) {
    log_catchability(m, s, theta, value * share.by_log_q, gradient);
    index_error(m, s, theta, s->rows - 1, value * share.by_error, gradient);
    gradient[TOTAL_LOSS] += value * share.by_mortality / m->duration;
  }
  return value;
}

/* Limits ------------------------------------------------------------------- */

typedef enum { LOWER = -1, CENTRE, UPPER } side;

static double find_side(const outcome *x, side which) {
  const season_outlook *o = x->o;
  const maximum *best = &o->solution->best;
  const double initial =
      which == UPPER ? o->initial.limits.high : o->initial.value;
  if (isinf(o->threshold) && (which != CENTRE || !o->solution->exact)) {
    return which == CENTRE ? NAN : which == UPPER ? INFINITY : 0;
  }
  if (!x->is_catch && which != LOWER && isinf(initial)) {
    return INFINITY;
  }
  const log_share share = project(x, best->theta);
  const double value = fmax(0, outcome_value(best->theta, NULL, x));
  const double unit = exp(share.value) * o->s->largest;
  if (which == CENTRE || unit == 0) {
    return value;
  }
  const void *scratch = vmaxget();
  const estimand e =
      amount(outcome_value, x, (interval){0, INFINITY}, unit, INFINITY);
  const double limit =
      find_profile_limit(best, &e, which == UPPER, o->threshold / 2).at;
  vmaxset(scratch);
  if (value == 0) {
    return limit;
  }
  const double distance =
      hypot(log(limit / value), sqrt(o->threshold * share.variance));
  return value * exp((double)which * distance - share.skew);
}

static estimate find_outcome(outcome x) {
  const double value = find_side(&x, CENTRE);
  const interval limits = {find_side(&x, LOWER), find_side(&x, UPPER)};
  return (estimate){value, NAN, holding(limits, value)};
}

season_outlook new_outlook(const season_solution *solution, const season *s,
                           double level) {
  const double threshold = season_threshold(solution, level, false);
  return (season_outlook){solution, s, threshold,
                          initial_and_upper_limit(solution, s, threshold)};
}

estimate past_stock(const season_outlook *o, int step) {
  return find_outcome((outcome){o, step, {0, NULL, NULL}, false});
}

estimate future_catch(const season_outlook *o, fishing_plan plan) {
  return find_outcome((outcome){o, o->s->steps - 1, plan, true});
}

estimate future_stock(const season_outlook *o, fishing_plan plan) {
  return find_outcome((outcome){o, o->s->steps - 1, plan, false});
}

/* Closing ------------------------------------------------------------------ */

typedef struct {
  outcome longest;
  double target;
  side which;
} closing_search;

static bool is_reached(double steps, const void *context) {
  const closing_search *c = context;
  outcome x = c->longest;
  x.plan.steps = (int)steps;
  return find_side(&x, c->which) <= c->target;
}

static double first_step(closing_search c, side which) {
  c.which = which;
  return first_whole(is_reached, &c, (interval){0, MOST_FUTURE_STEPS});
}

estimate closing_step(const season_outlook *o, double target, double effort) {
  double *time = new_reals(MOST_FUTURE_STEPS);
  double *efforts = new_reals(MOST_FUTURE_STEPS);
  const int last = o->s->steps - 1;
  for (int h = 0; h < MOST_FUTURE_STEPS; h++) {
    time[h] = o->s->time[last] + (h + 1) * o->s->step;
    efforts[h] = effort;
  }
  const closing_search c = {
      {o, last, {0, time, efforts}, false}, target, CENTRE};
  const bool known = !isnan(find_side(&c.longest, CENTRE));
  const double value = known ? first_step(c, CENTRE) : NAN;
  const interval limits = {first_step(c, LOWER), first_step(c, UPPER)};
  return (estimate){value, NAN, holding(limits, value)};
}

/* Simulating --------------------------------------------------------------- */

void simulate_season(const season_solution *solution, const season *s,
                     double *caught) {
  const season_model *m = solution->model;
  const double *theta = solution->best.theta;
  const double M = mortality_at(m, theta);
  const double q = exp(log_catchability(m, s, theta, 0, NULL));
  const double sd = solution->exact ? 0 : sqrt(m->variance);
  double stock = initial_stock(m, s, theta, 0, NULL);
  double error = 0;
  double now = 0;
  for (int t = 0, pulse = 0, row = s->first_row; t < s->steps; t++) {
    const double middle = s->time[t] + s->step / 2;
    stock *= exp(-M * (middle - now));
    now = middle;
    for (; pulse < s->pulses && s->pulse_time[pulse] <= s->time[t]; pulse++) {
      stock += recruits(s, pulse, theta, 0, NULL) *
               exp(-M * (middle - s->pulse_time[pulse]));
    }
    caught[t] = fmin(stock, s->caught[t]);
    if (!isnan(s->index[t])) {
      error = m->errors.carry[row] * error +
              sd * norm_rand() / m->errors.scale[row];
      caught[t] =
          stock * share_caught(fmin(MOST_DOSE, q * s->effort[t] * exp(error)));
      row++;
    }
    stock -= caught[t];
  }
}
