#include "depletion/series.h"

#include <math.h>
#include <stddef.h>

removal_series make_series(const double *caught, const double *effort,
                           int passes, bool counts, removal_pass *storage) {
  removal_series series = {passes, storage, 0, 0, true, counts, NULL, 0};
  for (int i = 0; i < passes; i++) {
    series.effort_unit = fmax(series.effort_unit, effort[i]);
    series.equal_effort = series.equal_effort && effort[i] == effort[0];
  }
  for (int i = passes - 1; i >= 0; i--) {
    series.total += caught[i];
    storage[i] =
        (removal_pass){caught[i], effort[i] / series.effort_unit, series.total};
  }
  return series;
}

double escapes_of_catch(const removal_series *s) {
  double escapes = 0;
  for (int i = 1; i < s->passes; i++) {
    escapes += s->pass[i].to_come;
  }
  return escapes;
}

bool catches_decline(const removal_series *s) {
  double spent = 0;
  double alive = 1;
  double exposure = 0;
  double expected = 0;
  double observed = 0;
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    const double middle = spent + pass.effort / 2;
    alive *= s->link ? s->link->survival[i] : 1;
    exposure += alive * pass.effort;
    expected += alive * pass.effort * middle;
    observed += pass.caught * middle;
    spent += pass.effort;
  }
  return observed / s->total < expected / exposure * (1 - 1e-12);
}
