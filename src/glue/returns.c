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
  r.released = list_reals(list, "released", brood_count(&r) + 1);
  return r;
}

static returns_priors list_priors(SEXP list) {
  return (returns_priors){.share_sd = list_real(list, "share_sd"),
                          .scatter_sd = list_real(list, "scatter_sd"),
                          .main_scatter = list_real(list, "main_scatter"),
                          .most_thinning =
                              list_integer(list, "most_thinning", SHRT_MAX)};
}

static fish_estimate *new_estimates(int count) {
  fish_estimate *e =
      (fish_estimate *)R_alloc((size_t)count, sizeof(fish_estimate));
  for (int k = 0; k < count; k++) {
    e[k] = (fish_estimate){NAN, NAN, {NAN, NAN}};
  }
  return e;
}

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

/* `broods` and `years` have four numbers for each estimate. `check` is the
 * R-hat or the condition number. */
static SEXP fit_river(SEXP list, progress reporter) {
  const river r = list_river(list);
  const returns_priors priors = list_priors(list);
  const double level = list_real(list, "level");
  const char *names[] = {"broods", "years", "cells", "inverse", "check", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  const river_fit out = {
      new_estimates(brood_count(&r)), new_estimates(r.years + 1),
      add_unknowns(result, 2, (R_xlen_t)brood_count(&r) * r.ages)};
  double *check = add_unknowns(result, 4, 1);
  switch ((solver)list_choice(list, "solver", solvers)) {
  case HIERARCHICAL:
    /* The state is never put back, so every river starts from the same one. */
    GetRNGstate();
    *check = fit_hierarchical(&r, &priors, level, out, reporter);
    break;
  case BANDED:
    *check =
        fit_banded(&r, out, add_reals(result, 3, (R_xlen_t)r.years * r.years));
    break;
  case LAG:
    fit_lag(&r, out);
    break;
  case COMPOSITION:
    fit_composition(&r, qnorm((1 + level) / 2, 0, 1, true, false), out);
  }
  add_estimates(result, 0, out.brood, brood_count(&r));
  add_estimates(result, 1, out.year, r.years + 1);
  UNPROTECT(1);
  return result;
}

SEXP r_returns_fit(SEXP rivers) {
  return fit_each(rivers, fit_river);
}
