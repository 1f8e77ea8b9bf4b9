/* What the glue of every family needs: reading the named lists that R passes
 * in, and building the ones that it gets back. */
#ifndef SAIHO_GLUE_GLUE_H
#define SAIHO_GLUE_GLUE_H

#define R_NO_REMAP
#include <Rinternals.h>

#include "numerics/contour.h"

/* These raise an R error if the element is absent or has another type or
 * length, which means a bug in the package or a damaged saved fit. */
SEXP list_element(SEXP list, const char *name, int type);
SEXP sized_element(SEXP list, const char *name, int type, R_xlen_t length);
const double *list_reals(SEXP list, const char *name, R_xlen_t length);
const int *list_flags(SEXP list, const char *name, R_xlen_t length);
double list_real(SEXP list, const char *name);
bool list_flag(SEXP list, const char *name);

/* Integers, each from `least` to `most`. */
const int *list_indices(SEXP list, const char *name, R_xlen_t length, int least,
                        int most);

/* An integer from 0 to `most`. */
int list_integer(SEXP list, const char *name, int most);

/* The member of an enum that a string names. `labels` ends in NULL. */
int list_choice(SEXP list, const char *name, const char *const *labels);

/* Make element `index` of a protected list a new vector. */
double *add_reals(SEXP list, R_xlen_t index, R_xlen_t length);
double *add_unknowns(SEXP list, R_xlen_t index, R_xlen_t length);
void add_copy(SEXP list, R_xlen_t index, const double *x, R_xlen_t n);
void add_labels(SEXP list, R_xlen_t index, const char *const *labels,
                int count);

/* C marks the unknown with NaN, where R's users expect NA. */
double nan_to_na(double x);

/* list(piece, x, y), unprotected. */
SEXP contour_to_list(contour curves);

/* list(curves, unbounded) with room for `count` outlines, unprotected. */
SEXP new_outlines(R_xlen_t count);
void set_outline(SEXP outlines, R_xlen_t index, region_outline outline);

R_xlen_t sum_of_sizes(const int *sizes, R_xlen_t count);

/* The entry points, which init.c registers. */
SEXP r_contour_polynomial(SEXP coefficients, SEXP request);
SEXP r_choose_dispersion(SEXP list);
SEXP r_deviance_threshold(SEXP list);
SEXP r_fit_test_tail(void);
SEXP r_depletion_fit(SEXP survey, SEXP options);
SEXP r_depletion_region(SEXP survey, SEXP options, SEXP request);
SEXP r_depletion_profile(SEXP survey, SEXP options, SEXP request);
SEXP r_depletion_simulate(SEXP survey, SEXP truth);
SEXP r_season_fit(SEXP models);
SEXP r_season_answers(SEXP models);
SEXP r_sites_fit(SEXP models);
SEXP r_sites_posterior(SEXP model, SEXP theta);
SEXP r_stratified_fit(SEXP models);
SEXP r_stratified_posterior(SEXP model, SEXP theta);
SEXP r_test_table(SEXP list);
SEXP r_recaptures_tally(SEXP histories);
SEXP r_recaptures_counts(SEXP list);
SEXP r_recaptures_tests(SEXP list, SEXP newly_marked);
SEXP r_jolly_seber_fit(SEXP list, SEXP options);
SEXP r_open_model_fit(SEXP models);
SEXP r_mortality_fit(SEXP list, SEXP request);
SEXP r_mortality_curve(SEXP list, SEXP request);
SEXP r_tag_returns_fit(SEXP models);
SEXP r_sightings_fit(SEXP list, SEXP request);
SEXP r_returns_fit(SEXP regions);
SEXP r_extraction_fit(SEXP list);
SEXP r_petersen_fit(SEXP list);
SEXP r_schnabel_fit(SEXP list);
SEXP r_otis_fit(SEXP models);
SEXP r_depletion_plan(SEXP design, SEXP options);
SEXP r_jolly_seber_plan(SEXP design, SEXP options);
SEXP r_mortality_plan(SEXP design, SEXP options);
SEXP r_draw_recaptures(SEXP list);
SEXP r_draw_counts(SEXP list);
SEXP r_order_statistics(SEXP list);

#endif
