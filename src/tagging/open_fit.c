#include "tagging/open_fit.h"

#include "tagging/likelihood.h"
#include "tagging/starting_values.h"

#include <R_ext/Memory.h>
#include <math.h>

/* The profile allows for the error in the parameters. Even if they were known,
 * the hidden fish would not be. */
static estimate with_own_variance(estimate e, double variance, double threshold,
                                  interval range) {
  const double half_width = sqrt(threshold * variance);
  const interval limits = {
      fmax(range.low, e.value - hypot(e.value - e.limits.low, half_width)),
      fmin(range.high, e.value + hypot(e.limits.high - e.value, half_width))};
  return (estimate){e.value, e.variance + variance, limits};
}

static const open_estimate *report(const open_model *m,
                                   const open_request *request,
                                   const likelihood_model *model,
                                   const likelihood_fit *fit,
                                   double threshold) {
  static const estimate_note notes[] = {[CONFOUNDED] = NOTE_CONFOUNDED,
                                        [ON_BOUNDARY] = NOTE_BOUNDARY,
                                        [UNDETERMINED] = NOTE_UNDETERMINED};
  const int count = model->estimand_count;
  open_estimate *out =
      (open_estimate *)R_alloc((size_t)count, sizeof(open_estimate));
  for (int k = 0; k < count; k++) {
    estimate e = fit->estimates[k];
    const double own = own_variance(m, request, k, fit->theta);
    if (own > 0 && fit->estimability[k] == ESTIMABLE) {
      e = with_own_variance(e, own, threshold, model->estimands[k].range);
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
  project_levels(m, theta);
  for (int group = 0, k = 0; group < m->groups; group++) {
    const open_step *s = project_steps(m, group, theta);
    for (int i = 0; i < m->occasions; i++) {
      chances[k++] = chances_at(s + i);
    }
  }
  return chances;
}

open_fit fit_open_model(open_model *m, const open_request *request,
                        double threshold, progress reporter) {
  m->scratch = (open_step *)R_alloc((size_t)m->occasions, sizeof(open_step));
  m->survivals =
      (level_value *)R_alloc((size_t)m->survival.levels, sizeof(level_value));
  m->captures =
      (level_value *)R_alloc((size_t)m->capture.levels, sizeof(level_value));
  m->capture.first = first_capture(m);
  m->survival.size = m->capture.size = parameter_count(m);
  const double *starts = starting_values(m);
  likelihood_model model = {.problem = open_likelihood(m),
                            .starts = starts,
                            .start_count = start_count(m),
                            .summary = open_summary(m, typical_point(m))};
  model.estimands = open_estimands(m, request, &model.estimand_count);
  const likelihood_fit fit = fit_likelihood(&model, threshold, reporter);
  return (open_fit){fit, model.estimand_count,
                    report(m, request, &model, &fit, threshold),
                    all_chances(m, fit.theta)};
}
