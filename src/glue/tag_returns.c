#include "mortality/tag_returns.h"
#include "glue/design.h"
#include "glue/dispersion.h"
#include "glue/progress.h"
#include "glue/table.h"

#include <limits.h>

static tag_returns_model list_model(SEXP list) {
  tag_returns_model m = {.years = list_integer(list, "years", SHRT_MAX),
                         .instantaneous = list_flag(list, "instantaneous"),
                         .tagged = list_real(list, "tagged")};
  m.releases = list_integer(list, "releases", m.years);
  m.released = list_reals(list, "released", m.releases);
  m.recovered = list_reals(list, "recovered", (R_xlen_t)m.releases * m.years);
  if (m.instantaneous) {
    m.levels = list_integer(list, "levels", m.years);
    m.level = list_indices(list, "year_level", m.years, 0, m.levels - 1);
    m.effort = list_reals(list, "effort", m.years);
    m.mixed = list_flag(list, "mixed");
  } else {
    m.survival = list_design(list_element(list, "survival", VECSXP), m.years);
    m.recovery = list_design(list_element(list, "recovery", VECSXP), m.years);
    m.duration = list_reals(list, "duration", m.years);
  }
  return m;
}

static SEXP notes_of(const tag_returns_fit *fit) {
  static const char *const notes[] = {[ESTIMABLE] = "",
                                      [CONSTANT] = "",
                                      [CONFOUNDED] = "confounded",
                                      [ON_BOUNDARY] = "boundary",
                                      [UNDETERMINED] = "undetermined"};
  static const field fields[] = {{"note", ENUM_FIELD, 0, notes}, {0}};
  return TABLE_OF(fit->likelihood.estimability, fields, fit->count);
}

static SEXP fit_one(SEXP list, progress reporter) {
  static const field fields[] = {
      FIT_TEST(tag_returns_fit, test),
      DISPERSION(tag_returns_fit, c_hat),
      FIELD("logLik", REAL_FIELD, tag_returns_fit, likelihood.log_likelihood),
      FIELD("npar", INTEGER_FIELD, tag_returns_fit, likelihood.rank),
      FIELD("converged", FLAG_FIELD, tag_returns_fit, likelihood.converged),
      {0}};
  tag_returns_model m = list_model(list);
  const char *names[] = {"expected", "whole",      "estimates",
                         "notes",    "covariance", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *expected = add_reals(result, 0, (R_xlen_t)m.releases * m.years);
  const tag_returns_fit fit = fit_tag_returns(
      &m, list_dispersion(list), list_real(list, "level"), expected, reporter);
  SET_VECTOR_ELT(result, 1, TABLE_OF(&fit, fields, 1));
  SET_VECTOR_ELT(
      result, 2,
      TABLE_OF(fit.likelihood.estimates, estimate_fields, fit.count));
  SET_VECTOR_ELT(result, 3, notes_of(&fit));
  add_copy(result, 4, fit.likelihood.covariance,
           (R_xlen_t)fit.count * fit.count);
  UNPROTECT(1);
  return result;
}

SEXP r_tag_returns_fit(SEXP models) {
  return fit_each(models, fit_one);
}
