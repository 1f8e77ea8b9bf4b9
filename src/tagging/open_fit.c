#include "tagging/open_fit.h"

#include "tagging/likelihood.h"
#include "tagging/starting_values.h"
#include "tagging/unseen.h"

#include <R_ext/Memory.h>
#include <math.h>

/* The profile allows for the error in the parameters. Even if they were known,
 * the hidden fish would not be. */
static estimate with_own_variance(estimate e, double variance, double rise,
                                  interval range) {
  const double reach = sqrt(rise * variance);
  const interval limits = {
      fmax(range.low, e.value - hypot(e.value - e.limits.low, reach)),
      fmin(range.high, e.value + hypot(e.limits.high - e.value, reach))};
  return (estimate){e.value, e.variance + variance, limits};
}

static const open_estimate *report(const open_model *m,
                                   const estimand *estimands,
                                   const likelihood_fit *fit, double rise) {
  static const estimate_note notes[] = {[CONFOUNDED] = NOTE_CONFOUNDED,
                                        [ON_BOUNDARY] = NOTE_BOUNDARY,
                                        [UNDETERMINED] = NOTE_UNDETERMINED};
  const int count = open_estimand_count(m);
  open_estimate *out =
      (open_estimate *)R_alloc((size_t)count, sizeof(open_estimate));
  for (int k = 0; k < count; k++) {
    estimate e = fit->estimates[k];
    const int stock = k - first_number_of_fish(m);
    if (stock >= 0 && stock < 2 * m->occasions &&
        fit->estimability[k] == ESTIMABLE) {
      const double own = unseen_variance(m, nth_stock(m, stock), fit->theta);
      e = with_own_variance(e, own, rise, estimands[k].range);
    }
    out[k] = (open_estimate){e.value, e.variance, e.limits,
                             notes[fit->estimability[k]]};
  }
  return out;
}

static const occasion_chances *all_chances(const open_model *m,
                                           const double *theta) {
  occasion_chances *chances = (occasion_chances *)R_alloc(
      (size_t)m->occasions * (size_t)m->groups, sizeof(occasion_chances));
  for (int group = 0, k = 0; group < m->groups; group++) {
    const open_step *s = project_group(m, group, theta);
    for (int i = 0; i < m->occasions; i++) {
      chances[k++] = chances_at(s + i);
    }
  }
  return chances;
}

open_fit fit_open_model(open_model *m, double rise, progress meter) {
  m->scratch = (open_step *)R_alloc((size_t)m->occasions, sizeof(open_step));
  const double *starts = starting_values(m);
  const likelihood_model model = {.problem = open_likelihood(m),
                                  .starts = starts,
                                  .start_count = start_count(m),
                                  .summary = open_summary(m, typical_point(m)),
                                  .estimands = open_estimands(m),
                                  .estimand_count = open_estimand_count(m)};
  const likelihood_fit fit = fit_likelihood(&model, rise, meter);
  return (open_fit){fit, report(m, model.estimands, &fit, rise),
                    all_chances(m, fit.theta)};
}
