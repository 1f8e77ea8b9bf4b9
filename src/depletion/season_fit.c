#include "depletion/season_fit.h"

#include "inference/profile.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

/* Errors with a smaller variance than this are those of rounding. */
#define LEAST_VARIANCE 1e-12

/* The correlation is estimated at the maximum, which then moves a little. */
enum { ROUNDS = 2 };

/* The maximum -------------------------------------------------------------- */

/* From a stock that is heavily, moderately and lightly fished. An unknown M
 * starts high where the fishing starts light. */
static maximum first_maximum(const season_model *m) {
  enum { STARTS = 3 };
  const size_t size = (size_t)m->size;
  double *starts = new_reals(STARTS * size);
  for (size_t k = 0; k < STARTS; k++) {
    double *theta = starts + k * size;
    theta[TOTAL_LOSS] =
        isnan(m->mortality) ? (double)k / 2 : m->mortality * m->duration;
    set_stocks(m, 2 * ((double)k - 1), theta);
  }
  return find_maximum(season_likelihood(m), starts, STARTS);
}

static void find_again(season_solution *solution) {
  solution->best =
      find_maximum(season_likelihood(solution->model), solution->best.theta, 1);
}

static void fit_correlation(season_model *m, season_solution *solution) {
  for (int round = 0; round < ROUNDS; round++) {
    const correlation_estimate found = estimate_correlation(
        &m->errors, linearise_seasons(m, solution->best.theta));
    set_correlation(&m->errors, found.value);
    solution->dof = found.dof;
    find_again(solution);
  }
  solution->parameters++;
  solution->estimates_correlation = true;
}

season_solution solve_seasons(season_model *m, double correlation) {
  const int rows = m->errors.rows;
  set_correlation(&m->errors, isnan(correlation) ? 0 : correlation);
  season_solution solution = {
      .model = m, .best = first_maximum(m), .log_likelihood = NAN};
  const gls_fit linear =
      fit_gls(&m->errors, linearise_seasons(m, solution.best.theta));
  const int dof = rows - linear.rank;
  solution.parameters = linear.rank + 1;
  solution.exact = dof > 0 && linear.squares < LEAST_VARIANCE * dof;
  solution.converged = true;
  if (dof == 0 || solution.exact) {
    return solution;
  }
  solution.dof = dof;
  if (isnan(correlation)) {
    fit_correlation(m, &solution);
  }
  solution.converged = solution.best.found.converged;
  const double squares = 2 * solution.best.found.value;
  solution.log_likelihood = -(rows * (log(M_2PI * squares / rows) + 1) +
                              log_determinant(&m->errors)) /
                            2;
  m->variance = squares / dof;
  find_again(&solution);
  return solution;
}

double season_threshold(const season_solution *solution, double level,
                        bool joint) {
  const dispersion unit = {solution->dof > 0 ? 1 : NAN, solution->dof};
  return deviance_threshold(unit, level, joint);
}

/* The terms ---------------------------------------------------------------- */

typedef struct {
  const season_model *m;
  const season *s;
  int term;
} season_term;

static double exploitation(const season_model *m, const season *s,
                           const double *theta, double *gradient) {
  double fish = initial_stock(m, s, theta, 1, gradient);
  for (int j = 0; j < s->pulses; j++) {
    fish += recruits(s, j, theta, 1, gradient);
  }
  for (int j = 0; gradient && j < m->size; j++) {
    gradient[j] *= -s->total / (fish * fish);
  }
  return s->total / fish;
}

static double term_value(const double *theta, double *gradient,
                         const void *context) {
  const season_term *at = context;
  const season_model *m = at->m;
  const season *s = at->s;
  if (gradient) {
    memset(gradient, 0, (size_t)m->size * sizeof(double));
  }
  switch (at->term) {
  case TERM_INITIAL:
    return initial_stock(m, s, theta, 1, gradient);
  case TERM_Q: {
    const double q = exp(log_catchability(m, s, theta, 0, NULL));
    log_catchability(m, s, theta, q, gradient);
    return q;
  }
  case TERM_REMAINING:
    follow_stock(m, s, theta);
    return stock_left(m, s, theta, s->steps - 1, 1, gradient);
  case TERM_EXPLOITATION:
    return exploitation(m, s, theta, gradient);
  default:
    if (at->term < FIRST_PULSE + s->pulses) {
      return recruits(s, at->term - FIRST_PULSE, theta, 1, gradient);
    }
    if (gradient) {
      gradient[TOTAL_LOSS] = 1 / m->duration;
    }
    return mortality_at(m, theta);
  }
}

static int season_terms(const season_model *m, const season *s) {
  return FIRST_PULSE + s->pulses + (isnan(m->mortality) ? 1 : 0);
}

int count_terms(const season_model *m) {
  int count = 0;
  for (int k = 0; k < m->count; k++) {
    count += season_terms(m, m->seasons + k);
  }
  return count;
}

static double opening_catch(const season *s) {
  double sum = 0;
  for (int t = 0; t < s->opening; t++) {
    sum += s->caught[t];
  }
  return sum;
}

/* The q at which the stock would be as large as the catch. */
static double natural_catchability(const season *s) {
  double sum = 0;
  for (int i = 0; i < s->rows; i++) {
    sum += s->index[s->step_of[i]];
  }
  return exp(sum / s->rows) / s->total;
}

/* A stock is infinite beyond UNBOUNDED_RATIO times the catch, and q and the
 * exploitation are then zero. */
static estimand term_estimand(const season_solution *solution, const season *s,
                              int term) {
  const season_model *m = solution->model;
  season_term *at = (season_term *)R_alloc(1, sizeof(season_term));
  *at = (season_term){m, s, term};
  const interval positive = {0, INFINITY};
  const double unbounded = UNBOUNDED_RATIO * s->total;
  const double gross = exp(solution->best.theta[TOTAL_LOSS]);
  estimand e = amount(term_value, at, positive, s->largest, unbounded);
  if (term == TERM_INITIAL) {
    e = amount(term_value, at, (interval){opening_catch(s), INFINITY},
               s->largest, unbounded * gross);
  } else if (term == TERM_Q) {
    e = amount(term_value, at, positive, natural_catchability(s) / gross,
               INFINITY);
    e.bounds.low = 1 / UNBOUNDED_RATIO / 10;
  } else if (term == TERM_EXPLOITATION) {
    e = probability(term_value, at, false);
    e.bounds.low = 1 / (UNBOUNDED_RATIO * gross);
  } else if (term == FIRST_PULSE + s->pulses) {
    e = amount(term_value, at, positive, 1 / m->duration,
               MOST_LOSS / m->duration);
  }
  return e;
}

/* The estimates ------------------------------------------------------------ */

static double value_at(const season_solution *solution, const estimand *e) {
  const int size = solution->model->size;
  return inverse_link(e, working_value(e, solution->best.theta, NULL, size)).x;
}

estimate initial_and_upper_limit(const season_solution *solution,
                                 const season *s, double threshold) {
  const estimand e = term_estimand(solution, s, TERM_INITIAL);
  const double value = value_at(solution, &e);
  const double high =
      isinf(threshold)
          ? INFINITY
          : find_profile_limit(&solution->best, &e, true, threshold / 2).at;
  return (estimate){value, NAN, {0, high}};
}

/* Where N has no limit, nor has any term that grows or shrinks with it. The
 * search for one may have stopped at a parameter's bound instead. */
static void follow_initial(const season *s, bool infinite, estimate *terms) {
  for (int k = 0; k < FIRST_PULSE + s->pulses; k++) {
    const bool grows = k != TERM_Q && k != TERM_EXPLOITATION;
    const double end = grows ? INFINITY : 0;
    terms[k].limits = holding(terms[k].limits, end);
    if (infinite) {
      terms[k].value = k >= FIRST_PULSE && terms[k].value == 0 ? 0 : end;
      terms[k].variance = NAN;
    }
  }
}

/* With no variance there are no limits, but an exact fit has estimates. */
static void set_bare_estimates(const season_solution *solution,
                               const likelihood_model *model,
                               likelihood_fit *fit) {
  const size_t count = (size_t)model->estimand_count;
  fit->estimates = (estimate *)R_alloc(count, sizeof(estimate));
  fit->covariance = new_reals(count * count);
  for (size_t k = 0; k < count; k++) {
    const estimand *e = model->estimands + k;
    const double value = solution->exact ? value_at(solution, e) : NAN;
    fit->estimates[k] = (estimate){value, NAN, e->range};
  }
}

static likelihood_model list_terms(const season_solution *solution) {
  const season_model *m = solution->model;
  const int count = count_terms(m);
  estimand *all = (estimand *)R_alloc((size_t)count, sizeof(estimand));
  estimand *next = all;
  for (const season *s = m->seasons; s < m->seasons + m->count; s++) {
    for (int term = 0; term < season_terms(m, s); term++) {
      *next++ = term_estimand(solution, s, term);
    }
  }
  return (likelihood_model){.problem = solution->best.problem,
                            .starts = solution->best.theta,
                            .start_count = 1,
                            .estimands = all,
                            .estimand_count = count};
}

likelihood_fit estimate_seasons(const season_solution *solution, double level,
                                progress reporter) {
  const season_model *m = solution->model;
  const likelihood_model model = list_terms(solution);
  likelihood_fit fit = {0};
  if (solution->dof > 0) {
    fit = fit_likelihood(&model, season_threshold(solution, level, false),
                         reporter);
  } else {
    set_bare_estimates(solution, &model, &fit);
  }
  for (int k = 0, first = 0; k < m->count; k++) {
    const bool infinite = (solution->dof > 0 || solution->exact) &&
                          isinf(value_at(solution, model.estimands + first));
    if (infinite || isinf(fit.estimates[first].limits.high)) {
      follow_initial(m->seasons + k, infinite, fit.estimates + first);
    }
    first += season_terms(m, m->seasons + k);
  }
  return fit;
}
