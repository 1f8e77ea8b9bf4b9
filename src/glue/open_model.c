#include "glue/design.h"
#include "glue/progress.h"
#include "glue/recaptures.h"
#include "tagging/open_fit.h"

#include <limits.h>
#include <string.h>

/* Each fish with traits has its `count`, and a column of `seen`. */
static void add_fish(open_model *m, SEXP fish) {
  const int n = LENGTH(list_element(fish, "count", REALSXP));
  const double *count = list_reals(fish, "count", n);
  const size_t t = (size_t)m->occasions;
  const Rbyte *seen =
      RAW(sized_element(fish, "seen", RAWSXP, (R_xlen_t)n * m->occasions));
  if (n == 0) {
    return;
  }
  m->groups += n;
  const size_t cells = (size_t)m->groups * t;
  occasion_counts *counts = memset(R_alloc(cells, sizeof(occasion_counts)), 0,
                                   cells * sizeof(occasion_counts));
  for (size_t k = 0; k < (size_t)n; k++) {
    count_history(seen + k * t, count[k], m->occasions,
                  counts + ((size_t)m->real_groups + k) * t);
  }
  m->counts = counts;
}

static open_model list_model(SEXP list, const study *s) {
  static const char *const kinds[] = {[MARKED_ONLY] = "marked_only",
                                      [NO_RECRUITS] = "no_recruits",
                                      [RECRUITS] = "recruits",
                                      NULL};
  open_model m = {.occasions = s->occasions,
                  .groups = s->groups,
                  .real_groups = s->groups,
                  .counts = s->counts,
                  .first_sample =
                      list_integer(list, "first_sample", s->occasions - 1)};
  add_fish(&m, list_element(list, "fish", VECSXP));
  const R_xlen_t cells = (R_xlen_t)m.groups * m.occasions;
  SEXP survival = list_element(list, "survival", VECSXP);
  m.survival = list_design(survival, cells);
  m.capture = list_design(list_element(list, "capture", VECSXP), cells);
  m.duration = list_reals(survival, "duration", cells);
  const double *known = list_reals(list, "known", 2 * cells);
  known_rates *rates =
      (known_rates *)R_alloc((size_t)cells, sizeof(known_rates));
  for (R_xlen_t k = 0; k < cells; k++) {
    rates[k] = (known_rates){known[k], known[cells + k]};
  }
  m.known = rates;
  m.unmarked =
      (unmarked_model)(m.groups > 1 ? MARKED_ONLY
                                    : list_choice(list, "unmarked", kinds));
  return m;
}

static open_request list_request(SEXP list, const open_model *m) {
  static const char *const quantities[] = {[OCCASION_TERMS] = "terms",
                                           [PRODUCTS_ONLY] = "products",
                                           [RUN_SIZE] = "run",
                                           [GROSS_RUN_SIZE] = "gross_run",
                                           NULL};
  const int products = LENGTH(list_element(list, "from", INTSXP));
  const int last = m->real_groups * m->occasions - 1;
  return (open_request){
      (open_quantity)list_choice(list, "quantity", quantities),
      list_integer(list, "survivals", m->survival.levels),
      list_integer(list, "captures", m->capture.levels),
      products,
      list_indices(list, "from", products, 0, last),
      list_indices(list, "to", products, 0, last)};
}

/* Each fish adds to the table of its `group`. */
static SEXP expect_all(SEXP list, const study *s, const open_model *m,
                       const occasion_chances *chances) {
  const int fish = m->groups - m->real_groups;
  if (fish == 0) {
    return expected_recaptures(s, chances);
  }
  const int *group = list_indices(list_element(list, "fish", VECSXP), "group",
                                  fish, 1, s->groups);
  double *released = new_reals((size_t)s->occasions);
  SEXP expected = Rf_allocVector(REALSXP, s->cells);
  memset(REAL(expected), 0, (size_t)s->cells * sizeof(double));
  for (R_xlen_t k = 0, row = s->rows; k < fish; k++, row += s->occasions) {
    for (int i = 0; i < s->occasions; i++) {
      released[i] = m->counts[row + i].released;
    }
    m_array table = {s->occasions, released,
                     REAL(expected) + (group[k] - 1) * (s->cells / s->groups)};
    expect_recaptures(chances + row, &table);
  }
  return expected;
}

/* The last three are the spectrum of the information in `theta`. */
static SEXP fit_one(SEXP list, progress reporter) {
  const study s = list_study(list);
  open_model model = list_model(list, &s);
  const open_request request = list_request(list, &model);
  const open_fit fit =
      fit_open_model(&model, &request, list_real(list, "threshold"), reporter);
  const spectrum information = fit.likelihood.information;
  const R_xlen_t n = information.n;
  const char *names[] = {
      "estimates", "expected", "covariance", "log_lik", "rank", "converged",
      "theta",     "scale",    "values",     "vectors", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0, estimates_to_list(fit.estimates, fit.count));
  SET_VECTOR_ELT(result, 1, expect_all(list, &s, &model, fit.chances));
  add_copy(result, 2, fit.likelihood.covariance,
           (R_xlen_t)fit.count * fit.count);
  SET_VECTOR_ELT(result, 3, Rf_ScalarReal(fit.likelihood.log_likelihood));
  SET_VECTOR_ELT(result, 4, Rf_ScalarInteger(fit.likelihood.rank));
  SET_VECTOR_ELT(result, 5, Rf_ScalarLogical(fit.likelihood.converged));
  add_copy(result, 6, fit.likelihood.theta, n);
  add_copy(result, 7, information.scale, n);
  add_copy(result, 8, information.values + n - information.rank,
           information.rank);
  add_copy(result, 9, information.vectors, n * n);
  UNPROTECT(1);
  return result;
}

/* Each of `models` holds its own study, and gets its own result. */
SEXP r_open_model_fit(SEXP models) {
  return fit_each(models, fit_one);
}
