#include "depletion/season_checks.h"
#include "depletion/season_forecast.h"
#include "depletion/season_region.h"
#include "glue/progress.h"
#include "glue/table.h"

#include <R_ext/Random.h>
#include <limits.h>
#include <math.h>

static season list_season(SEXP list) {
  season s = {.steps = LENGTH(list_element(list, "time", REALSXP)),
              .pulses = LENGTH(list_element(list, "pulse_time", REALSXP))};
  s.step = list_real(list, "step");
  s.time = list_reals(list, "time", s.steps);
  s.caught = list_reals(list, "caught", s.steps);
  s.effort = list_reals(list, "effort", s.steps);
  s.index = list_reals(list, "index", s.steps);
  s.pulse_time = list_reals(list, "pulse_time", s.pulses);
  return s;
}

static season_solution solve_list(SEXP list) {
  SEXP seasons = list_element(list, "seasons", VECSXP);
  season_model *m = (season_model *)R_alloc(1, sizeof(season_model));
  *m = (season_model){.count = LENGTH(seasons),
                      .mortality = list_real(list, "mortality")};
  m->columns = list_integer(list, "columns", m->count);
  m->design = list_reals(list, "design", (R_xlen_t)m->count * m->columns);
  m->seasons = (season *)R_alloc((size_t)m->count, sizeof(season));
  for (int k = 0; k < m->count; k++) {
    m->seasons[k] = list_season(VECTOR_ELT(seasons, k));
  }
  prepare_seasons(m);
  return solve_seasons(m, list_real(list, "correlation"));
}

/* Fitting ------------------------------------------------------------------ */

static SEXP checks_of(const season_solution *solution) {
  static const char *const patterns[] = {
      [PATTERN_JUMP] = "jump",       [PATTERN_LATE_START] = "late_start",
      [PATTERN_OUTLIER] = "outlier", [PATTERN_SCATTER] = "own_scatter",
      [PATTERN_TREND] = "trend",     [PATTERN_OWN_Q] = "own_q"};
  static const field fields[] = {
      ENUM("pattern", patterns, season_check, pattern),
      FIT_TEST(season_check, test),
      FIELD("step", INTEGER_FIELD, season_check, step),
      FIELD("leverage", REAL_FIELD, season_check, leverage),
      FIELD("leverage_step", INTEGER_FIELD, season_check, leverage_step),
      {0}};
  const season_check *checks = check_seasons(solution);
  return TABLE_OF(checks, fields, solution->model->count);
}

/* For every step: q times the stock, or the catch per effort to expect. */
static void add_expected(SEXP list, R_xlen_t index,
                         const season_solution *solution) {
  const season_model *m = solution->model;
  R_xlen_t steps = 0;
  for (int k = 0; k < m->count; k++) {
    steps += m->seasons[k].steps;
  }
  double *expected = add_reals(list, index, steps);
  const double *theta = solution->best.theta;
  for (const season *s = m->seasons; s < m->seasons + m->count; s++) {
    follow_stock(m, s, theta);
    const double q = exp(log_catchability(m, s, theta, 0, NULL));
    for (int t = 0; t < s->steps; t++) {
      *expected++ = q * stock_fished(m, s, t, 0, NULL);
    }
  }
}

static SEXP fit_one(SEXP list, progress reporter) {
  static const field fields[] = {
      FIELD("df", REAL_FIELD, season_solution, dof),
      FIELD("exact", FLAG_FIELD, season_solution, exact),
      FIELD("converged", FLAG_FIELD, season_solution, converged),
      FIELD("logLik", REAL_FIELD, season_solution, log_likelihood),
      FIELD("npar", INTEGER_FIELD, season_solution, parameters),
      {0}};
  const season_solution solution = solve_list(list);
  const season_model *m = solution.model;
  const likelihood_fit fit =
      estimate_seasons(&solution, list_real(list, "level"), reporter);
  const int terms = count_terms(m);
  const char *names[] = {"estimates", "covariance", "whole",       "checks",
                         "expected",  "variance",   "correlation", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, TABLE_OF(fit.estimates, estimate_fields, terms));
  add_copy(result, 1, fit.covariance, (R_xlen_t)terms * terms);
  SET_VECTOR_ELT(result, 2, TABLE_OF(&solution, fields, 1));
  SET_VECTOR_ELT(result, 3, checks_of(&solution));
  add_expected(result, 4, &solution);
  add_copy(result, 5, &m->variance, 1);
  add_copy(result, 6, &m->errors.correlation, 1);
  UNPROTECT(1);
  return result;
}

SEXP r_season_fit(SEXP models) {
  return fit_each(models, fit_one);
}

/* Questions about a fit ---------------------------------------------------- */

static SEXP stock_so_far(const season_outlook *o, SEXP question) {
  (void)question;
  SEXP table = PROTECT(new_table(estimate_fields, o->s->steps));
  for (int t = 0; t < o->s->steps; t++) {
    const estimate stock = past_stock(o, t);
    set_row(table, estimate_fields, t, &stock);
  }
  UNPROTECT(1);
  return table;
}

static SEXP forecast(const season_outlook *o, SEXP question) {
  const int steps = LENGTH(list_element(question, "time", REALSXP));
  fishing_plan plan = {0, list_reals(question, "time", steps),
                       list_reals(question, "effort", steps)};
  const char *names[] = {"catch", "remaining", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP catches = SET_VECTOR_ELT(result, 0, new_table(estimate_fields, steps));
  SEXP stocks = SET_VECTOR_ELT(result, 1, new_table(estimate_fields, steps));
  for (int h = 0; h < steps; h++) {
    plan.steps = h + 1;
    const estimate caught = future_catch(o, plan);
    const estimate stock = future_stock(o, plan);
    set_row(catches, estimate_fields, h, &caught);
    set_row(stocks, estimate_fields, h, &stock);
  }
  UNPROTECT(1);
  return result;
}

static SEXP closing(const season_outlook *o, SEXP question) {
  const estimate step = closing_step(o, list_real(question, "target"),
                                     list_real(question, "effort"));
  return TABLE_OF(&step, estimate_fields, 1);
}

static SEXP simulation(const season_outlook *o, SEXP question) {
  const int replicates = list_integer(question, "replicates", INT_MAX);
  SEXP caught = PROTECT(Rf_allocMatrix(REALSXP, o->s->steps, replicates));
  GetRNGstate();
  for (R_xlen_t k = 0; k < replicates; k++) {
    simulate_season(o->solution, o->s, REAL(caught) + k * o->s->steps);
  }
  PutRNGstate();
  UNPROTECT(1);
  return caught;
}

static SEXP region(const season_outlook *o, SEXP question) {
  SEXP levels = list_element(question, "levels", REALSXP);
  const bool keep_bounds = list_flag(question, "keep_bounds");
  SEXP outlines = PROTECT(new_outlines(XLENGTH(levels)));
  for (R_xlen_t k = 0; k < XLENGTH(levels); k++) {
    const pair_request request = {
        season_threshold(o->solution, REAL(levels)[k], true), keep_bounds};
    set_outline(outlines, k, season_region(o->solution, request));
  }
  UNPROTECT(1);
  return outlines;
}

/* Each of the model's `questions` is of one `kind`, about one season. */
static SEXP answer_one(SEXP list, progress reporter) {
  static const char *const kinds[] = {"stock",      "forecast", "closing",
                                      "simulation", "region",   NULL};
  static SEXP (*const answers[])(const season_outlook *, SEXP) = {
      stock_so_far, forecast, closing, simulation, region};
  const season_solution solution = solve_list(list);
  const season_model *m = solution.model;
  SEXP questions = list_element(list, "questions", VECSXP);
  SEXP result = PROTECT(Rf_allocVector(VECSXP, XLENGTH(questions)));
  for (R_xlen_t k = 0; k < XLENGTH(questions); k++) {
    SEXP question = VECTOR_ELT(questions, k);
    const season *s =
        m->seasons + list_integer(question, "place", m->count - 1);
    const season_outlook o =
        new_outlook(&solution, s, list_real(list, "level"));
    SET_VECTOR_ELT(result, k,
                   answers[list_choice(list, "kind", kinds)](&o, question));
    reporter.report((double)k / (double)XLENGTH(questions), reporter.context);
  }
  UNPROTECT(1);
  return result;
}

SEXP r_season_answers(SEXP models) {
  return fit_each(models, answer_one);
}
