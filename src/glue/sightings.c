#include "mortality/sightings.h"
#include "glue/decay.h"
#include "glue/dispersion.h"

typedef struct {
  decay_data data;
  const double *time;
  sighting_options options;
} surveys;

static decay_fit fit_group(R_xlen_t group, R_xlen_t row, double *expected,
                           const void *context) {
  const surveys *all = context;
  const decay_data *d = &all->data;
  sighting_series *s = (sighting_series *)R_alloc(1, sizeof(sighting_series));
  *s = (sighting_series){d->size[group], d->count + row, all->time + row,
                         d->released[group], d->counts[group] == TRUE};
  return fit_sightings(s, &all->options, expected);
}

SEXP r_sightings_fit(SEXP list, SEXP request) {
  static const char *const methods[] = {[SIGHTINGS_PARTIAL] = "partial",
                                        [SIGHTINGS_ML] = "ml",
                                        [SIGHTINGS_LOGLINEAR] = "loglinear",
                                        NULL};
  const decay_data d = list_decay_data(list);
  const surveys all = {d,
                       list_reals(list, "time", d.rows),
                       {(sighting_method)list_choice(list, "method", methods),
                        list_dispersion(list), list_real(list, "level")}};
  const decay_family family = {d, fit_group, sightings_region, &all};
  return fit_decay_groups(&family, request);
}
