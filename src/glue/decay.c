#include "glue/decay.h"

#include "numerics/matrix.h"

#include <limits.h>

decay_data read_decay_data(SEXP list) {
  decay_data d = {.groups = XLENGTH(list_element(list, "size", INTSXP))};
  d.size = list_indices(list, "size", d.groups, 0, INT_MAX);
  d.rows = sum_of_sizes(d.size, d.groups);
  d.counts = list_flags(list, "counts", d.groups);
  d.count = list_reals(list, "count", d.rows);
  d.released = list_reals(list, "released", d.groups);
  return d;
}

/* In the order of `decay_fields` in R/decay.R. */
enum { GROUP_FIELDS = 14, FIELDS = GROUP_FIELDS + 4 * DECAY_TERMS };

static void store_fit(const decay_fit *f, double *out) {
  const double fields[GROUP_FIELDS] = {
      f->status,        f->test.statistic, f->test.dof,   f->test.p_value,
      f->c_hat.value,   f->c_hat.dof,      f->widest,     f->log_likelihood,
      f->by_likelihood, f->has_region,     f->covariance, f->theta[0],
      f->theta[1],      f->parameters};
  for (int k = 0; k < GROUP_FIELDS; k++) {
    *out++ = nan_to_na(fields[k]);
  }
  for (int k = 0; k < DECAY_TERMS; k++) {
    *out++ = nan_to_na(f->term[k].value);
    *out++ = nan_to_na(f->term[k].variance);
    *out++ = nan_to_na(f->term[k].limits.low);
    *out++ = nan_to_na(f->term[k].limits.high);
  }
}

static SEXP fit_all(const decay_family *family) {
  const decay_data *d = &family->data;
  const char *names[] = {"groups", "expected", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *fields = add_reals(result, 0, FIELDS * d->groups);
  double *expected = add_reals(result, 1, d->rows);
  for (R_xlen_t group = 0, row = 0; group < d->groups;
       row += d->size[group++]) {
    const void *scratch = vmaxget();
    const decay_fit fit =
        family->fit(group, row, expected + row, family->context);
    store_fit(&fit, fields + FIELDS * group);
    vmaxset(scratch);
  }
  for (R_xlen_t row = 0; row < d->rows; row++) {
    expected[row] = nan_to_na(expected[row]);
  }
  UNPROTECT(1);
  return result;
}

static SEXP trace_all(const decay_family *family, SEXP request) {
  const decay_data *d = &family->data;
  SEXP levels = list_element(request, "levels", REALSXP);
  const bool keep_bounds = list_flag(request, "keep_bounds");
  SEXP result = PROTECT(new_outlines(d->groups * XLENGTH(levels)));
  for (R_xlen_t group = 0, row = 0; group < d->groups;
       row += d->size[group++]) {
    const void *scratch = vmaxget();
    const decay_fit fit = family->fit(
        group, row, new_reals((size_t)d->size[group]), family->context);
    for (R_xlen_t k = 0; k < XLENGTH(levels); k++) {
      const dispersion c_hat = {fit.widest, fit.c_hat.dof};
      region_outline outline = {{0, NULL}, false};
      if (fit.has_region) {
        const double rise = allowed_rise(c_hat, REAL(levels)[k], true);
        outline = family->region(&fit, (pair_request){rise, keep_bounds});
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
