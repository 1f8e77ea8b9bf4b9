#include "glue/decay.h"
#include "glue/dispersion.h"
#include "glue/plan.h"
#include "mortality/plan.h"

#include <R_ext/Utils.h>
#include <limits.h>

typedef struct {
  decay_data data;
  const double *width;
  const double *effort;
  const double *season;
  const double *tagged;
  const double *time_sum;
  mortality_options options;
} recoveries;

static mortality_options list_options(SEXP list) {
  static const char *const methods[] = {[MORTALITY_ML] = "ml",
                                        [MORTALITY_REGRESSION] = "regression",
                                        [MORTALITY_CHAPMAN_ROBSON] =
                                            "chapman_robson",
                                        NULL};
  return (mortality_options){
      (mortality_method)list_choice(list, "method", methods),
      list_dispersion(list), list_real(list, "level")};
}

static recoveries list_recoveries(SEXP list) {
  const decay_data d = list_decay_data(list);
  list_indices(list, "size", d.groups, 1, INT_MAX);
  return (recoveries){d,
                      list_reals(list, "width", d.rows),
                      list_reals(list, "effort", d.rows),
                      list_reals(list, "season", d.rows),
                      list_reals(list, "tagged", d.groups),
                      list_reals(list, "time_sum", d.groups),
                      list_options(list)};
}

static recovery_series series_of(const recoveries *r, R_xlen_t group,
                                 R_xlen_t row) {
  return (recovery_series){
      r->data.size[group], r->width + row,      r->effort + row,
      r->season + row,     r->data.count + row, r->data.released[group],
      r->tagged[group],    r->time_sum[group],  r->data.counts[group] == TRUE};
}

static decay_fit fit_group(R_xlen_t group, R_xlen_t row, double *expected,
                           const void *context) {
  const recoveries *r = context;
  recovery_series *s = (recovery_series *)R_alloc(1, sizeof(recovery_series));
  *s = series_of(r, group, row);
  return fit_mortality(s, &r->options, expected);
}

SEXP r_mortality_fit(SEXP list, SEXP request) {
  const recoveries r = list_recoveries(list);
  const decay_family family = {r.data, fit_group, mortality_region, &r};
  return fit_decay_groups(&family, request);
}

/* `time` has `times` values for each group in turn, and `theta` two. */
SEXP r_mortality_curve(SEXP list, SEXP request) {
  const recoveries r = list_recoveries(list);
  const int *times = list_indices(request, "times", r.data.groups, 0, INT_MAX);
  const R_xlen_t count = sum_of_sizes(times, r.data.groups);
  const double *time = list_reals(request, "time", count);
  const double *theta = list_reals(request, "theta", 2 * r.data.groups);
  const char *names[] = {"alive", "recovered", "caught", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *alive = add_reals(result, 0, count);
  double *recovered = add_reals(result, 1, count);
  double *caught = add_reals(result, 2, count);
  for (R_xlen_t group = 0, row = 0; group < r.data.groups;
       row += r.data.size[group], group++) {
    const recovery_series s = series_of(&r, group, row);
    for (int k = 0; k < times[group]; k++) {
      R_CheckUserInterrupt();
      const cohort_state state = cohort_at(&s, theta + 2 * group, *time++);
      *alive++ = nan_to_na(state.alive);
      *recovered++ = nan_to_na(state.recovered);
      *caught++ = nan_to_na(state.caught);
    }
  }
  UNPROTECT(1);
  return result;
}

SEXP r_mortality_plan(SEXP design, SEXP options) {
  const release_design d = {
      list_real(design, "fishing"),       list_real(design, "natural"),
      list_real(design, "released"),      (int)list_real(design, "intervals"),
      list_real(design, "tag_loss"),      list_real(design, "reporting"),
      list_real(design, "heterogeneity"), list_options(options)};
  const simulation t = begin_simulation(design, 3);
  simulate_mortality(&d, t.replicates, t.results);
  return end_simulation(t);
}
