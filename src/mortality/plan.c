#include "mortality/plan.h"

#include "numerics/matrix.h"
#include "numerics/multinomial.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>

/* `count` is that of the series. A tag that is shed looks like a natural death.
 */
static void draw_recoveries(const release_design *d, recovery_series series,
                            double *count) {
  double *drawn = new_reals((size_t)d->intervals);
  for (int i = 0; i < d->intervals; i++) {
    count[i] = 0;
  }
  series.tagged = d->reporting;
  for (int k = 0; k < FISH_CLASSES; k++) {
    const double theta[2] = {
        class_value(k, d->fishing, d->heterogeneity, INFINITY),
        d->natural - log1p(-d->tag_loss)};
    series.released = class_size(k, d->released, d->heterogeneity);
    if (series.released > 0 && theta[0] > 0) {
      expect_recoveries(&series, theta, drawn);
      draw_multinomial(series.released, drawn, d->intervals);
      for (int i = 0; i < d->intervals; i++) {
        count[i] += drawn[i];
      }
    }
  }
}

static replicate_estimate against(double truth, estimate e) {
  return (replicate_estimate){truth, e.value, e.variance, e.limits};
}

void simulate_mortality(const release_design *d, int replicates,
                        replicate_estimate *results) {
  const size_t n = (size_t)d->intervals;
  double *ones = new_reals(n);
  double *count = new_reals(n);
  for (size_t i = 0; i < n; i++) {
    ones[i] = 1;
  }
  const recovery_series series = {d->intervals, ones, ones, ones, count,
                                  d->released,  1,    NAN,  true};
  for (int replicate = 0; replicate < replicates; replicate++) {
    R_CheckUserInterrupt();
    const void *scratch = vmaxget();
    draw_recoveries(d, series, count);
    const decay_fit fit = fit_mortality(&series, &d->options, new_reals(n));
    *results++ = against(d->fishing + d->natural, fit.term[TERM_Z]);
    *results++ = against(d->fishing, fit.term[TERM_F]);
    *results++ = against(d->natural, fit.term[TERM_NATURAL]);
    vmaxset(scratch);
  }
}
