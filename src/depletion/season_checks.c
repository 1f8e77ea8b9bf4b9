#include "depletion/season_checks.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

/* The rows at which a pattern may lie, from `first` to before `end`. */
typedef struct {
  int first;
  int end;
  bool two_sided;
} candidates;

/* With one row on a side, a jump would be only an outlier. A
 * late start takes up to a third of the season. */
static candidates candidates_of(season_pattern pattern, int rows) {
  switch (pattern) {
  case PATTERN_JUMP:
    return (candidates){2, rows - 1, false};
  case PATTERN_LATE_START:
    return (candidates){1, rows / 3 + 1, false};
  case PATTERN_OUTLIER:
    return (candidates){0, rows, true};
  default:
    return (candidates){0, 1, true};
  }
}

/* What a pattern that lies `at` one row adds to the index of another. It
 * follows follow_stock(). */
static double pattern_effect(const season_solution *solution, const season *s,
                             season_pattern pattern, int at, int row) {
  const season_model *m = solution->model;
  const int step = s->step_of[row];
  const double since = s->time[step] - s->time[s->step_of[at]];
  switch (pattern) {
  case PATTERN_JUMP:
    return row < at ? 0
                    : exp(-mortality_at(m, solution->best.theta) * since) /
                          stock_fished(m, s, step, 0, NULL);
  case PATTERN_LATE_START:
    return fmin(0, since);
  case PATTERN_OUTLIER:
    return row == at ? 1 : 0;
  case PATTERN_TREND:
    return since;
  default:
    return 1;
  }
}

static void set_effects(const season_solution *solution, const season *s,
                        season_pattern pattern, int at, double *z) {
  for (int i = 0; i < s->rows; i++) {
    z[i] = pattern_effect(solution, s, pattern, at, i);
  }
}

/* The linear model, fitted at the correlation that the tests take. */
typedef struct {
  const season_solution *solution;
  ar1_errors errors;
  gls_fit linear;
} null_model;

static void set_whitened(const null_model *null, const season *s,
                         season_pattern pattern, int at, double *z) {
  const ar1_errors errors = some_errors(&null->errors, s->first_row, s->rows);
  R_CheckUserInterrupt();
  set_effects(null->solution, s, pattern, at, z);
  whiten(&errors, z);
}

static season_check untested(season_pattern pattern) {
  return (season_check){.pattern = pattern, .test = {NAN, NAN, NAN}};
}

static season_check test_effect(const null_model *null, const season *s,
                                season_pattern pattern, double dof) {
  const candidates rows = candidates_of(pattern, s->rows);
  const double tests = (rows.end - rows.first) * (rows.two_sided ? 2 : 1);
  double *z = new_reals((size_t)s->rows);
  season_check best = untested(pattern);
  double highest = -INFINITY;
  for (int at = rows.first; at < rows.end; at++) {
    set_whitened(null, s, pattern, at, z);
    const double t = added_variable_t(&null->linear, z, s->first_row, s->rows);
    const double size = rows.two_sided ? fabs(t) : t;
    if (size > highest) {
      highest = size;
      best.test = (fit_test){t, dof, tests * pt(size, dof, false, false)};
      best.row = at;
      best.step = s->step_of[at];
    }
  }
  return best;
}

/* The F test of two variances, given as the t with the same tail. */
static season_check test_scatter(const null_model *null, const season *s,
                                 double dof) {
  const double *residual = null->linear.residual + s->first_row;
  const double own = dot(residual, residual, s->rows);
  const double others = dof + 1 - s->rows;
  season_check check = untested(PATTERN_SCATTER);
  if (others > 0) {
    const double ratio = own / s->rows * others / (null->linear.squares - own);
    const double tail = pf(ratio, s->rows, others, false, false);
    check.test = (fit_test){qt(tail, dof, false, false), dof, tail};
  }
  return check;
}

static void set_leverage(const null_model *null, const season *s,
                         season_check *check) {
  double *z = new_reals((size_t)s->rows);
  for (int at = 0; at < s->rows; at++) {
    set_whitened(null, s, PATTERN_OUTLIER, at, z);
    const double leverage =
        explained_share(&null->linear, z, s->first_row, s->rows);
    if (leverage > check->leverage) {
      check->leverage = leverage;
      check->leverage_step = s->step_of[at];
    }
  }
}

static season_check check_season(const null_model *null, const season *s) {
  const double dof = null->linear.rows - null->linear.rank - 1;
  season_check best = untested(PATTERN_JUMP);
  if (null->solution->dof == 0 || dof < 1) {
    return best;
  }
  follow_stock(null->solution->model, s, null->solution->best.theta);
  int tried = 0;
  for (int pattern = 0; pattern < PATTERNS; pattern++) {
    const season_check next =
        pattern == PATTERN_SCATTER
            ? test_scatter(null, s, dof)
            : test_effect(null, s, (season_pattern)pattern, dof);
    if (!isnan(next.test.p_value)) {
      best = tried == 0 || next.test.p_value < best.test.p_value ? next : best;
      tried++;
    }
  }
  best.test.p_value = tried > 0 ? fmin(1, tried * best.test.p_value) : NAN;
  set_leverage(null, s, &best);
  return best;
}

static void check_each(null_model *null, linear_model linear,
                       double correlation, season_check *checks) {
  const season_model *m = null->solution->model;
  set_correlation(&null->errors, correlation);
  null->linear = fit_gls(&null->errors, linear);
  for (int k = 0; k < m->count; k++) {
    checks[k] = check_season(null, m->seasons + k);
  }
}

/* With two more columns for each season: its own q, and its pattern. */
static linear_model with_patterns(const season_solution *solution,
                                  linear_model linear,
                                  const season_check *checks) {
  const season_model *m = solution->model;
  const size_t rows = (size_t)m->errors.rows;
  const int columns = linear.columns + 2 * m->count;
  double *design = new_reals(rows * (size_t)columns);
  memcpy(design, linear.design, rows * (size_t)linear.columns * sizeof(double));
  double *z = design + rows * (size_t)linear.columns;
  for (int k = 0; k < m->count; k++, z += 2 * rows) {
    const season *s = m->seasons + k;
    follow_stock(m, s, solution->best.theta);
    set_effects(solution, s, PATTERN_OWN_Q, 0, z + s->first_row);
    set_effects(solution, s, checks[k].pattern, checks[k].row,
                z + rows + s->first_row);
  }
  return (linear_model){linear.response, design, columns};
}

const season_check *check_seasons(const season_solution *solution) {
  const season_model *m = solution->model;
  season_check *checks =
      (season_check *)R_alloc((size_t)m->count, sizeof(season_check));
  const linear_model linear = linearise_seasons(m, solution->best.theta);
  null_model null = {
      solution, new_ar1_errors(m->errors.rows, m->errors.lag), {0}};
  check_each(&null, linear, m->errors.correlation, checks);
  const linear_model larger = with_patterns(solution, linear, checks);
  if (solution->estimates_correlation && m->errors.rows > larger.columns) {
    const double correlation = estimate_correlation(&null.errors, larger).value;
    check_each(&null, linear, correlation, checks);
  }
  return checks;
}
