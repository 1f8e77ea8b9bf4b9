#include "glue/progress.h"
#include "glue/recaptures.h"
#include "tagging/open_fit.h"

#include <limits.h>
#include <string.h>

/* An empty `design` makes each level a parameter of its own. */
static rate_model read_rate(SEXP list, const study *s) {
  const int levels = list_integer(list, "levels", SHRT_MAX);
  const bool direct = XLENGTH(list_element(list, "design", REALSXP)) == 0;
  const int columns = direct ? levels : list_integer(list, "columns", levels);
  return (rate_model){
      levels, columns,
      direct ? NULL : list_reals(list, "design", (R_xlen_t)levels * columns),
      list_indices(list, "level", s->rows, 0, levels - 1)};
}

static open_model read_model(SEXP list, const study *s) {
  SEXP survival = list_element(list, "survival", VECSXP);
  static const char *const kinds[] = {[MARKED_ONLY] = "marked_only",
                                      [NO_RECRUITS] = "no_recruits",
                                      [RECRUITS] = "recruits",
                                      NULL};
  const int skips = LENGTH(list_element(list, "skipping", INTSXP));
  return (open_model){
      .occasions = s->occasions,
      .groups = s->groups,
      .counts = s->counts,
      .survival = read_rate(survival, s),
      .capture = read_rate(list_element(list, "capture", VECSXP), s),
      .duration = list_reals(survival, "duration", s->rows),
      .unmarked = (unmarked_model)(s->groups > 1
                                       ? MARKED_ONLY
                                       : list_choice(list, "unmarked", kinds)),
      .first_sample = list_integer(list, "first_sample", s->occasions - 1),
      .skipping = list_indices(list, "skipping", skips, 0, (int)s->rows - 2),
      .skips = skips};
}

static SEXP fit_one(SEXP list, progress meter) {
  const study s = read_study(list);
  open_model model = read_model(list, &s);
  const open_fit fit = fit_open_model(&model, list_real(list, "rise"), meter);
  const R_xlen_t count = open_estimand_count(&model);
  const char *names[] = {"estimates", "expected", "covariance",
                         "log_lik",   "rank",     "converged",
                         ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, estimates_to_list(fit.estimates, count));
  SET_VECTOR_ELT(result, 1, expected_recaptures(&s, fit.chances));
  memcpy(add_reals(result, 2, count * count), fit.likelihood.covariance,
         (size_t)(count * count) * sizeof(double));
  SET_VECTOR_ELT(result, 3, Rf_ScalarReal(fit.likelihood.log_likelihood));
  SET_VECTOR_ELT(result, 4, Rf_ScalarInteger(fit.likelihood.rank));
  SET_VECTOR_ELT(result, 5, Rf_ScalarLogical(fit.likelihood.converged));
  UNPROTECT(1);
  return result;
}

/* Each of `models` holds its own study, and gets its own result. */
SEXP r_open_model_fit(SEXP models) {
  return fit_each(models, fit_one);
}
