#include "closed/otis.h"
#include "glue/progress.h"
#include "glue/table.h"

static otis_model list_model(SEXP list) {
  static const char *const kinds[] = {[OTIS_HETEROGENEOUS] = "heterogeneous",
                                      [OTIS_CHAO] = "chao",
                                      [OTIS_TIME] = "time",
                                      [OTIS_CONSTANT] = "constant",
                                      [OTIS_BEHAVIOUR] = "behaviour",
                                      NULL};
  const int t = LENGTH(list_element(list, "caught", REALSXP));
  const int classes = LENGTH(list_element(list, "fish", REALSXP));
  return (otis_model){(otis_kind)list_choice(list, "kind", kinds),
                      list_flag(list, "by_occasion"),
                      list_real(list, "penalty"),
                      t,
                      list_reals(list, "caught", t),
                      list_reals(list, "unmarked", t),
                      list_reals(list, "removed", t),
                      classes,
                      list_indices(list, "captures", classes, 1, t),
                      list_indices(list, "exposure", classes, 1, t),
                      list_reals(list, "fish", classes)};
}

/* A table of one row, and room for either kind of `expected` values. */
static SEXP fit_one(SEXP list, progress reporter) {
  static const field fields[] = {
      ESTIMATE("", otis_fit, N),
      FIT_TEST(otis_fit, test),
      FIELD("logLik", REAL_FIELD, otis_fit, log_likelihood),
      FIELD("npar", INTEGER_FIELD, otis_fit, parameters),
      FIELD("converged", FLAG_FIELD, otis_fit, converged),
      FIELD("sd", REAL_FIELD, otis_fit, sd),
      FIELD("first_p", REAL_FIELD, otis_fit, first_p),
      FIELD("later_p", REAL_FIELD, otis_fit, later_p),
      {0}};
  const otis_model m = list_model(list);
  const char *names[] = {"row", "expected", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *expected = add_unknowns(result, 1, 2 * (R_xlen_t)m.occasions);
  const otis_fit fit =
      fit_otis(&m, list_real(list, "level"), expected, reporter);
  SET_VECTOR_ELT(result, 0, TABLE_OF(&fit, fields, 1));
  UNPROTECT(1);
  return result;
}

SEXP r_otis_fit(SEXP models) {
  return fit_each(models, fit_one);
}
