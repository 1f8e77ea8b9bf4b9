#include "glue/dispersion.h"

#include "glue/table.h"

dispersion_request list_dispersion(SEXP list) {
  static const char *const rules[] = {[DISPERSION_AUTO] = "auto",
                                      [DISPERSION_UNMODERATED] = "unmoderated",
                                      [DISPERSION_ESTIMATE] = "estimate",
                                      [DISPERSION_AT_LEAST_1] = "at_least_1",
                                      [DISPERSION_KNOWN] = "known",
                                      NULL};
  return (dispersion_request){(dispersion_rule)list_choice(list, "rule", rules),
                              list_real(list, "known")};
}

/* For the tests that R puts together: a row for each `statistic`. */
SEXP r_choose_dispersion(SEXP list) {
  static const field fields[] = {FIELD("value", REAL_FIELD, dispersion, value),
                                 FIELD("df", REAL_FIELD, dispersion, dof),
                                 {0}};
  const R_xlen_t tests = XLENGTH(list_element(list, "statistic", REALSXP));
  const double *statistic = list_reals(list, "statistic", tests);
  const double *dof = list_reals(list, "df", tests);
  const int *counts = list_flags(list, "counts", tests);
  const dispersion_request request = list_dispersion(list);
  SEXP table = PROTECT(new_table(fields, tests));
  for (R_xlen_t k = 0; k < tests; k++) {
    const fit_test test = test_fit(statistic[k], dof[k], counts[k] == TRUE);
    const dispersion c_hat =
        choose_dispersion(request, test, counts[k] == TRUE);
    set_row(table, fields, k, &c_hat);
  }
  UNPROTECT(1);
  return table;
}

/* For each dispersion, given as its `value` and `df`. */
SEXP r_deviance_threshold(SEXP list) {
  const R_xlen_t count = XLENGTH(list_element(list, "value", REALSXP));
  const double *value = list_reals(list, "value", count);
  const double *dof = list_reals(list, "df", count);
  const double level = list_real(list, "level");
  const bool joint = list_flag(list, "joint");
  SEXP thresholds = Rf_allocVector(REALSXP, count);
  double *out = REAL(thresholds);
  for (R_xlen_t k = 0; k < count; k++) {
    out[k] = deviance_threshold((dispersion){value[k], dof[k]}, level, joint);
  }
  return thresholds;
}

SEXP r_fit_test_tail(void) {
  return Rf_ScalarReal(FIT_TEST_TAIL);
}
