#include "depletion/depletion.h"
#include "depletion/plan.h"
#include "depletion/region.h"
#include "depletion/simulate.h"
#include "glue/dispersion.h"
#include "glue/plan.h"
#include "glue/progress.h"
#include "glue/table.h"

#include <R_ext/Random.h>
#include <R_ext/Utils.h>
#include <limits.h>
#include <math.h>

/* Passes fitted between two looks for an interrupt. */
enum { PASSES_PER_CHECK = 512 };

/* The passes of all sites, end to end. */
typedef struct {
  R_xlen_t sites;
  R_xlen_t rows;
  const int *passes;
  const int *counts;
  const double *caught;
  const double *effort;
  removal_pass *storage; /* for one site at a time */
  const double *survival;
  capture_link *link; /* likewise, or NULL */
} removal_survey;

static removal_survey list_survey(SEXP list) {
  SEXP passes = list_element(list, "passes", INTSXP);
  removal_survey s = {.sites = XLENGTH(passes), .passes = INTEGER(passes)};
  int longest = 0;
  for (R_xlen_t site = 0; site < s.sites; site++) {
    if (s.passes[site] < 0) {
      Rf_error("saiho: `passes` is out of range.");
    }
    s.rows += s.passes[site];
    longest = s.passes[site] > longest ? s.passes[site] : longest;
  }
  s.counts = list_flags(list, "counts", s.sites);
  s.caught = list_reals(list, "catch", s.rows);
  s.effort = list_reals(list, "effort", s.rows);
  s.storage = (removal_pass *)R_alloc((size_t)longest, sizeof(removal_pass));
  if (list_flag(list, "linked")) {
    s.survival = list_reals(list, "survival", s.rows);
    s.link = (capture_link *)R_alloc(1, sizeof(capture_link));
    *s.link = (capture_link){
        list_flag(list, "exponential"), NULL,
        (removal_pass *)R_alloc((size_t)longest, sizeof(removal_pass)),
        (double *)R_alloc((size_t)longest, sizeof(double)),
        (removal_series *)R_alloc(1, sizeof(removal_series))};
  }
  return s;
}

static removal_series site_series(const removal_survey *s, R_xlen_t site,
                                  R_xlen_t first_row) {
  removal_series series =
      make_series(s->caught + first_row, s->effort + first_row, s->passes[site],
                  s->counts[site] == TRUE, s->storage);
  if (s->link) {
    s->link->survival = s->survival + first_row;
    series.link = s->link;
  }
  return series;
}

static depletion_options list_options(SEXP list) {
  const char *methods[DEPLETION_METHODS + 1] = {NULL};
  for (int k = 0; k < DEPLETION_METHODS; k++) {
    methods[k] = depletion_method_name((depletion_method)k);
  }
  const double *prior = list_reals(list, "prior", 2);
  const double *ratio = list_reals(list, "p_ratio", 2);
  return (depletion_options){
      .method = (depletion_method)list_choice(list, "method", methods),
      .scaling = list_dispersion(list),
      .ricker = list_flag(list, "ricker"),
      .prior = {prior[0], prior[1]},
      .ratio = {ratio[0], ratio[1]},
      .format_2_model = list_flag(list, "format_2_model"),
      .level = list_real(list, "level"),
      .joint = list_flag(list, "joint"),
      .calibrated = list_flag(list, "calibrated")};
}

/* Fits --------------------------------------------------------------------- */

static const char *const statuses[] = {[DEPLETION_TOO_FEW] = "too_few",
                                       [DEPLETION_NO_CATCH] = "no_catch",
                                       [DEPLETION_ZERO_CATCH] = "zero_catch",
                                       [DEPLETION_NO_DECLINE] = "no_decline",
                                       [DEPLETION_POOR_FIT] = "poor_fit",
                                       [DEPLETION_PRIOR_BOUND] = "prior_bound",
                                       [DEPLETION_BOUNDARY] = "boundary",
                                       [DEPLETION_NO_SCATTER] = "no_scatter",
                                       [DEPLETION_UNBOUNDED] = "unbounded",
                                       [DEPLETION_OK] = "ok"};

static const field fields[] = {
    ENUM("status", statuses, depletion_fit, status),
    ESTIMATE("N_", depletion_fit, N),
    ESTIMATE("p_", depletion_fit, p),
    ESTIMATE("third_", depletion_fit, third),
    FIELD("N_with_third", REAL_FIELD, depletion_fit, with_third[0]),
    FIELD("p_with_third", REAL_FIELD, depletion_fit, with_third[1]),
    FIELD("covariance", REAL_FIELD, depletion_fit, covariance),
    FIT_TEST(depletion_fit, test),
    DISPERSION(depletion_fit, c_hat),
    FIELD("logLik", REAL_FIELD, depletion_fit, log_likelihood),
    {0}};

/* A table of `sites`, and three vectors by pass. */
SEXP r_depletion_fit(SEXP survey, SEXP options) {
  const removal_survey s = list_survey(survey);
  const depletion_options chosen = list_options(options);
  const char *names[] = {"sites", "chance", "expected", "residual", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  /* A bar costs more than the fit of one site, and could show nothing. */
  SEXP bar = PROTECT(s.sites > 1 ? start_progress() : R_NilValue);
  SEXP sites = SET_VECTOR_ELT(result, 0, new_table(fields, s.sites));
  double *chance = add_reals(result, 1, s.rows);
  double *expected = add_reals(result, 2, s.rows);
  double *residual = add_reals(result, 3, s.rows);

  for (R_xlen_t site = 0, row = 0; site < s.sites;
       row += s.passes[site], site++) {
    if ((row + s.passes[site]) % PASSES_PER_CHECK < s.passes[site] ||
        chosen.calibrated) {
      show_progress(bar, site, s.sites);
    }
    const removal_series series = site_series(&s, site, row);
    const depletion_fit fit = fit_depletion(
        &series, &chosen,
        (depletion_passes){chance + row, expected + row, residual + row});
    set_row(sites, fields, site, &fit);
  }
  for (R_xlen_t row = 0; row < s.rows; row++) {
    chance[row] = nan_to_na(chance[row]);
    expected[row] = nan_to_na(expected[row]);
    residual[row] = nan_to_na(residual[row]);
  }
  end_progress(bar);
  UNPROTECT(2);
  return result;
}

/* Regions and profiles ----------------------------------------------------- */

static region_request list_region_request(SEXP list) {
  SEXP levels = list_element(list, "levels", REALSXP);
  const double *N = list_reals(list, "N", 2);
  const double *p = list_reals(list, "p", 2);
  const removal_rectangle rectangle = {
      {N[0], N[1]},
      {p[0], p[1]},
      (size_t)list_integer(list, "N_cells", INT_MAX),
      (size_t)list_integer(list, "p_cells", INT_MAX)};
  return (region_request){REAL(levels), LENGTH(levels), rectangle,
                          list_flag(list, "refine"),
                          list_flag(list, "keep_bounds")};
}

/* `curves` has a contour for each site and, within that, each level;
 * `unbounded` a flag for each of these. The window, which all sites share,
 * counts N from the very first pass, so includes a site's `earlier_catch`. */
SEXP r_depletion_region(SEXP survey, SEXP options, SEXP request) {
  const removal_survey s = list_survey(survey);
  const double *earlier = list_reals(survey, "earlier_catch", s.sites);
  const depletion_options chosen = list_options(options);
  const region_request asked = list_region_request(request);
  const int levels = asked.level_count;
  SEXP result = PROTECT(new_outlines(s.sites * levels));
  region_outline *outlines =
      (region_outline *)R_alloc((size_t)levels, sizeof(region_outline));

  for (R_xlen_t site = 0, row = 0; site < s.sites;
       row += s.passes[site], site++) {
    const void *scratch = vmaxget();
    const removal_series series = site_series(&s, site, row);
    region_request here = asked;
    here.rectangle.N.low -= earlier[site];
    here.rectangle.N.high -= earlier[site];
    depletion_region(&series, &chosen, &here, outlines);
    for (int i = 0; i < levels; i++) {
      set_outline(result, site * levels + i, outlines[i]);
    }
    vmaxset(scratch);
  }
  UNPROTECT(1);
  return result;
}

/* `N` holds `points` values for each site in turn, and so does the result. */
SEXP r_depletion_profile(SEXP survey, SEXP options, SEXP request) {
  const removal_survey s = list_survey(survey);
  const depletion_options chosen = list_options(options);
  const R_xlen_t points = list_integer(request, "points", INT_MAX);
  const double *N = list_reals(request, "N", points * s.sites);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, points * s.sites));

  for (R_xlen_t site = 0, row = 0; site < s.sites;
       row += s.passes[site], site++) {
    R_CheckUserInterrupt();
    const removal_series series = site_series(&s, site, row);
    depletion_profile(&series, &chosen, N + site * points, (size_t)points,
                      REAL(result) + site * points);
  }
  UNPROTECT(1);
  return result;
}

/* Simulation --------------------------------------------------------------- */

/* A list of `replicates` vectors by pass. Sites without a finite N get NA. */
SEXP r_depletion_simulate(SEXP survey, SEXP truth) {
  const removal_survey s = list_survey(survey);
  const int replicates = list_integer(truth, "replicates", INT_MAX);
  const double *N = list_reals(truth, "N", s.sites);
  const double *c_hat = list_reals(truth, "dispersion", s.sites);
  const double *chance = list_reals(truth, "chance", s.rows);
  SEXP result = PROTECT(Rf_allocVector(VECSXP, replicates));

  GetRNGstate();
  for (int i = 0; i < replicates; i++) {
    R_CheckUserInterrupt();
    double *caught = add_reals(result, i, s.rows);
    for (R_xlen_t row = 0; row < s.rows; row++) {
      caught[row] = NA_REAL;
    }
    for (R_xlen_t site = 0, row = 0; site < s.sites;
         row += s.passes[site], site++) {
      if (isfinite(N[site])) {
        simulate_removals(
            (removal_truth){N[site], c_hat[site], s.counts[site] == TRUE},
            chance + row, s.passes[site], caught + row);
      }
    }
  }
  PutRNGstate();
  UNPROTECT(1);
  return result;
}

SEXP r_depletion_plan(SEXP design, SEXP options) {
  const depletion_design d = {
      list_real(design, "N"),           list_real(design, "p"),
      (int)list_real(design, "passes"), list_real(design, "heterogeneity"),
      list_real(design, "wariness"),    list_options(options)};
  const simulation t = begin_simulation(design, 1);
  simulate_depletion(&d, t.replicates, t.results);
  return end_simulation(t);
}
