#include "glue/glue.h"

#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

/* Casting by way of void (*)(void) tells the compiler that the change of
 * signature, which R's interface demands, is meant. */
#define ENTRY(name, arguments)                                                 \
  { #name, (DL_FUNC)(void (*)(void))r_##name, arguments }

static const R_CallMethodDef entries[] = {
    ENTRY(contour_polynomial, 2), ENTRY(choose_dispersion, 1),
    ENTRY(deviance_threshold, 1), ENTRY(fit_test_tail, 0),
    ENTRY(depletion_fit, 2),      ENTRY(depletion_region, 3),
    ENTRY(depletion_profile, 3),  ENTRY(depletion_simulate, 2),
    ENTRY(season_fit, 1),         ENTRY(season_answers, 1),
    ENTRY(sites_fit, 1),          ENTRY(sites_posterior, 2),
    ENTRY(stratified_fit, 1),     ENTRY(stratified_posterior, 2),
    ENTRY(test_table, 1),         ENTRY(order_statistics, 1),
    ENTRY(recaptures_tally, 1),   ENTRY(recaptures_counts, 1),
    ENTRY(recaptures_tests, 2),   ENTRY(mortality_fit, 2),
    ENTRY(mortality_curve, 2),    ENTRY(tag_returns_fit, 1),
    ENTRY(sightings_fit, 2),      ENTRY(draw_counts, 1),
    ENTRY(jolly_seber_fit, 2),    ENTRY(open_model_fit, 1),
    ENTRY(returns_fit, 1),        ENTRY(extraction_fit, 1),
    ENTRY(petersen_fit, 1),       ENTRY(schnabel_fit, 1),
    ENTRY(otis_fit, 1),           ENTRY(depletion_plan, 2),
    ENTRY(jolly_seber_plan, 2),   ENTRY(mortality_plan, 2),
    ENTRY(draw_recaptures, 1),    {NULL, NULL, 0}};

attribute_visible void R_init_saiho(DllInfo *dll);

void R_init_saiho(DllInfo *dll) {
  R_registerRoutines(dll, NULL, entries, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
}
