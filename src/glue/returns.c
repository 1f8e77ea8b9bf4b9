#include "returns/returns.h"
#include "glue/progress.h"

#include <R_ext/Random.h>
#include <Rmath.h>
#include <limits.h>

typedef enum { HIERARCHICAL, BANDED, LAG, COMPOSITION } solver;

static const char *const solvers[] = {[HIERARCHICAL] = "hierarchical",
                                      [BANDED] = "banded",
                                      [LAG] = "lag",
                                      [COMPOSITION] = "composition",
                                      NULL};

static river list_river(SEXP list) {
  river r = {.years = *list_indices(list, "years", 1, 1, SHRT_MAX),
             .ages = *list_indices(list, "ages", 1, 1, MOST_AGES)};
  r.main_age = list_integer(list, "main_age", r.ages - 1);
  r.returns = list_reals(list, "returns", r.years);
  r.aged = list_reals(list, "aged", (R_xlen_t)r.years * r.ages);
  r.shares = list_reals(list, "shares", (R_xlen_t)brood_count(&r) * r.ages);
  r.outside = list_reals(list, "outside", r.years);
  r.horizon = *list_indices(list, "horizon", 1, 1, SHRT_MAX);
  r.released = list_reals(list, "released", brood_count(&r) + r.horizon);
  r.first_year = list_integer(list, "first_year", SHRT_MAX);
  r.borrows_shares = list_flag(list, "borrows_shares");
  return r;
}

static region list_region(SEXP list) {
  const int count = Rf_length(list);
  if (count == 0) {
    Rf_error("saiho: a region needs a river.");
  }
  river *rivers = (river *)R_alloc((size_t)count, sizeof(river));
  for (int i = 0; i < count; i++) {
    rivers[i] = list_river(VECTOR_ELT(list, i));
    if (rivers[i].ages != rivers->ages ||
        rivers[i].horizon != rivers->horizon) {
      Rf_error("saiho: a region's rivers must have the same ages and horizon.");
    }
  }
  return (region){count, rivers};
}

static returns_priors list_priors(SEXP list) {
  return (returns_priors){
      .share_sd = list_real(list, "share_sd"),
      .scatter_sd = list_real(list, "scatter_sd"),
      .main_scatter = list_real(list, "main_scatter"),
      .scatter_dof = list_real(list, "scatter_dof"),
      .least_scatter = list_real(list, "least_scatter"),
      .innovation_sd = list_real(list, "innovation_sd"),
      .innovation_dof = list_real(list, "innovation_dof"),
      .has_patterns = list_flag(list, "has_patterns"),
      .least_thinning = *list_indices(list, "least_thinning", 1, 1, SHRT_MAX),
      .most_thinning = list_integer(list, "most_thinning", SHRT_MAX),
      .settled = list_real(list, "settled")};
}

static fish_estimate *new_estimates(int count) {
  fish_estimate *e =
      (fish_estimate *)R_alloc((size_t)count, sizeof(fish_estimate));
  for (int k = 0; k < count; k++) {
    e[k] = (fish_estimate){NAN, NAN, {NAN, NAN}};
  }
  return e;
}

/* Four numbers for each estimate. */
static void add_estimates(SEXP list, R_xlen_t index, const fish_estimate *e,
                          int count) {
  double *x = add_reals(list, index, 4 * (R_xlen_t)count);
  for (int k = 0; k < count; k++) {
    *x++ = nan_to_na(e[k].value);
    *x++ = nan_to_na(e[k].error);
    *x++ = nan_to_na(e[k].limits.low);
    *x++ = nan_to_na(e[k].limits.high);
  }
}

/* The elements of a river's result. */
enum { BROODS, YEARS, SYNCHRONY, CELLS, CHECK, INVERSE };

static river_fit start_result(SEXP results, int index, const river *r) {
  const char *names[] = {"broods", "years",   "synchrony", "cells",
                         "check",  "inverse", ""};
  SEXP result = SET_VECTOR_ELT(results, index, Rf_mkNamed(VECSXP, names));
  return (river_fit){
      .brood = new_estimates(brood_count(r)),
      .year = new_estimates(r->years + r->horizon),
      .synchrony = new_estimates(SYNCHRONIES),
      .cells = add_unknowns(result, CELLS, (R_xlen_t)brood_count(r) * r->ages),
      .check = add_unknowns(result, CHECK, 1)};
}

static void finish_result(SEXP result, const river *r, river_fit out) {
  add_estimates(result, BROODS, out.brood, brood_count(r));
  add_estimates(result, YEARS, out.year, r->years + r->horizon);
  add_estimates(result, SYNCHRONY, out.synchrony, SYNCHRONIES);
}

/* A result for each river. Only the hierarchical model takes more than one. */
static SEXP fit_region(SEXP list, progress reporter) {
  const region g = list_region(list_element(list, "rivers", VECSXP));
  const returns_priors priors = list_priors(list);
  const double level = list_real(list, "level");
  SEXP results = PROTECT(Rf_allocVector(VECSXP, g.count));
  river_fit *out = (river_fit *)R_alloc((size_t)g.count, sizeof(river_fit));
  for (int i = 0; i < g.count; i++) {
    out[i] = start_result(results, i, g.rivers + i);
  }
  const river *r = g.rivers;
  switch ((solver)list_choice(list, "solver", solvers)) {
  case HIERARCHICAL:
    /* The state is never put back, so every region starts from the same one. */
    GetRNGstate();
    fit_hierarchical(&g, &priors, level, out, reporter);
    break;
  case BANDED:
    fit_banded(r, *out,
               add_reals(VECTOR_ELT(results, 0), INVERSE,
                         (R_xlen_t)r->years * r->years));
    break;
  case LAG:
    fit_lag(r, *out);
    break;
  case COMPOSITION:
    fit_composition(r, qnorm((1 + level) / 2, 0, 1, true, false), *out);
  }
  for (int i = 0; i < g.count; i++) {
    finish_result(VECTOR_ELT(results, i), g.rivers + i, out[i]);
  }
  UNPROTECT(1);
  return results;
}

SEXP r_returns_fit(SEXP regions) {
  return fit_each(regions, fit_region);
}
