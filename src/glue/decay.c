#include "glue/decay.h"

#include "glue/progress.h"
#include "glue/table.h"
#include "numerics/matrix.h"

#include <limits.h>

decay_data list_decay_data(SEXP list) {
  decay_data d = {.groups = XLENGTH(list_element(list, "size", INTSXP))};
  d.size = list_indices(list, "size", d.groups, 0, INT_MAX);
  d.rows = sum_of_sizes(d.size, d.groups);
  d.counts = list_flags(list, "counts", d.groups);
  d.count = list_reals(list, "count", d.rows);
  d.released = list_reals(list, "released", d.groups);
  return d;
}

static const char *const statuses[] = {
    [DECAY_NO_CATCH] = "no_catch",     [DECAY_TOO_FEW] = "too_few",
    [DECAY_NO_DECLINE] = "no_decline", [DECAY_BOUNDARY] = "boundary",
    [DECAY_POOR_FIT] = "poor_fit",     [DECAY_NO_SCATTER] = "no_scatter",
    [DECAY_UNBOUNDED] = "unbounded",   [DECAY_OK] = "ok"};

static const field fields[] = {
    ENUM("status", statuses, decay_fit, status),
    ESTIMATE("loss_", decay_fit, term[DECAY_LOSS]),
    ESTIMATE("second_", decay_fit, term[DECAY_SECOND]),
    ESTIMATE("third_", decay_fit, term[DECAY_THIRD]),
    ESTIMATE("survival_", decay_fit, term[DECAY_SURVIVAL]),
    FIELD("covariance", REAL_FIELD, decay_fit, covariance),
    FIT_TEST(decay_fit, test),
    DISPERSION(decay_fit, c_hat),
    FIELD("widest", REAL_FIELD, decay_fit, widest),
    FIELD("logLik", REAL_FIELD, decay_fit, log_likelihood),
    FIELD("npar", INTEGER_FIELD, decay_fit, parameters),
    FIELD("by_likelihood", FLAG_FIELD, decay_fit, by_likelihood),
    FIELD("has_region", FLAG_FIELD, decay_fit, has_region),
    FIELD("theta1", REAL_FIELD, decay_fit, theta[0]),
    FIELD("theta2", REAL_FIELD, decay_fit, theta[1]),
    {0}};

static SEXP fit_all(const decay_family *family) {
  const decay_data *d = &family->data;
  const char *names[] = {"groups", "expected", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP bar = PROTECT(start_progress());
  SEXP table = SET_VECTOR_ELT(result, 0, new_table(fields, d->groups));
  double *expected = add_reals(result, 1, d->rows);
  for (R_xlen_t group = 0, row = 0; group < d->groups;
       row += d->size[group], group++) {
    const void *scratch = vmaxget();
    const decay_fit fit =
        family->fit(group, row, expected + row, family->context);
    set_row(table, fields, group, &fit);
    vmaxset(scratch);
    show_progress(bar, group, d->groups);
  }
  for (R_xlen_t row = 0; row < d->rows; row++) {
    expected[row] = nan_to_na(expected[row]);
  }
  end_progress(bar);
  UNPROTECT(2);
  return result;
}

static SEXP trace_all(const decay_family *family, SEXP request) {
  const decay_data *d = &family->data;
  SEXP levels = list_element(request, "levels", REALSXP);
  const bool keep_bounds = list_flag(request, "keep_bounds");
  SEXP result = PROTECT(new_outlines(d->groups * XLENGTH(levels)));
  for (R_xlen_t group = 0, row = 0; group < d->groups;
       row += d->size[group], group++) {
    const void *scratch = vmaxget();
    const decay_fit fit = family->fit(
        group, row, new_reals((size_t)d->size[group]), family->context);
    for (R_xlen_t k = 0; k < XLENGTH(levels); k++) {
      const dispersion c_hat = {fit.widest, fit.c_hat.dof};
      region_outline outline = {{0, NULL}, false};
      if (fit.has_region) {
        const double threshold =
            deviance_threshold(c_hat, REAL(levels)[k], true);
        outline = family->region(&fit, (pair_request){threshold, keep_bounds});
      }
      set_outline(result, group * XLENGTH(levels) + k, outline);
    }
    vmaxset(scratch);
  }
  UNPROTECT(1);
  return result;
}

SEXP fit_decay_groups(const decay_family *family, SEXP request) {
  return Rf_isNull(request) ? fit_all(family) : trace_all(family, request);
}
