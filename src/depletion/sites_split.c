#include "depletion/sites_split.h"

#include <Rmath.h>
#include <math.h>

/* In standard deviations of a series' own effect. */
#define DIFFERENCE_STEP 0.5

/* At a chance of a half, the log ratio of two catches has this many times the
 * variance of a pass's effect. */
#define RATIO_VARIANCE 1.25

/* Of a negative binomial, from the mean that is the count itself. */
static double half_deviance(double count, double mean, double shape) {
  return (count > 0 ? count * log(count / mean) : 0) -
         (count + shape) * log1p((count - mean) / (mean + shape));
}

/* When the means add to the series' totals, at a standardised effect `z`. */
static double penalised_half_deviance(const sites_model *m, site *s, double z,
                                      double shape, const double *theta) {
  set_capture(m, s, (site_spreads){0}, theta[CAPTURE_SD] * z, theta + s->first);
  const double fish = s->total / s->taken + s->marked;
  double sum = half_deviance(s->missed, s->marked * s->left, shape) + z * z / 2;
  for (int row = s->row; row < s->row + s->passes; row++) {
    sum += half_deviance(m->unmarked[row] + m->recaptured[row],
                         fish * m->pass[row].cell, shape);
  }
  return sum;
}

/* Where each mean is its count, and given the total. Stirling's formula gives
 * the chance of each. */
static double saturated_log_likelihood(const sites_model *m, const site *s,
                                       double shape) {
  double sum = 0;
  double variance = 0;
  for (int row = s->row; row <= s->row + s->passes; row++) {
    const double count = row < s->row + s->passes
                             ? m->unmarked[row] + m->recaptured[row]
                             : s->missed;
    const double own = count * (1 + count / shape);
    sum -= count > 0 ? log(M_2PI * own) / 2 : 0;
    variance += own;
  }
  return variance > 0 ? sum + log(M_2PI * variance) / 2 : 0;
}

/* From a parabola through three points near the draw. */
split_fit fit_split(const sites_model *m, site *s, const double *theta) {
  const site_spreads sd = spreads_at(m, theta);
  const double shape =
      2 / (RATIO_VARIANCE * sd.pass * sd.pass + sd.ratio * sd.ratio + 1e-9);
  const double z = theta[s->first + OWN_CAPTURE];
  double at[3];
  for (int k = 0; k < 3; k++) {
    at[k] = penalised_half_deviance(m, s, z + (k - 1) * DIFFERENCE_STEP, shape,
                                    theta);
  }
  const double slope = (at[2] - at[0]) / (2 * DIFFERENCE_STEP);
  const double precision =
      fmax(1, (at[0] - 2 * at[1] + at[2]) / pow(DIFFERENCE_STEP, 2));
  const double least = fmax(0, at[1] - slope * slope / (2 * precision));
  return (split_fit){saturated_log_likelihood(m, s, shape) - least -
                         log(precision) / 2,
                     2 * least, 1 - 1 / precision};
}
