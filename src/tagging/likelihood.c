#include "tagging/likelihood.h"

#include "numerics/matrix.h"
#include "tagging/recursions.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

/* No more fish than this many times the total catch can join at once. */
#define MOST_ENTRIES 1e6

int first_capture(const open_model *model) {
  return model->survival.columns;
}

int first_entry(const open_model *model) {
  return first_capture(model) + model->capture.columns;
}

static int parameter_count(const open_model *model) {
  return first_entry(model) +
         (model->unmarked == MARKED_ONLY ? 0 : model->occasions);
}

double total_catch(const open_model *model) {
  double total = 0;
  for (int i = 0; i < model->occasions * model->groups; i++) {
    total += model->counts[i].caught;
  }
  return total;
}

/* The likelihood ----------------------------------------------------------- */

static double log_chance(double count, double chance) {
  return count > 0 ? count * log(chance) : 0;
}

bool samples_unmarked(const open_model *model, int occasion) {
  return model->unmarked != MARKED_ONLY && occasion >= model->first_sample &&
         model->counts[occasion].fished;
}

static double negative_log_likelihood(const double *theta,
                                      const void *context) {
  const open_model *m = context;
  const occasion_counts *c = m->counts;
  double sum = 0;
  for (int group = 0; group < m->groups; group++) {
    const open_step *s = project_group(m, group, theta);
    for (int i = 0; i < m->occasions; i++, c++, s++) {
      sum += log_chance(c->released - c->seen_again, s->chi) +
             log_chance(c->seen_again + c->missed, s->phi) +
             log_chance(c->marked, s->p) + log_chance(c->missed, 1 - s->p);
      if (samples_unmarked(m, i)) {
        sum += dpois(c->caught - c->marked, s->unmarked * s->p, true);
      }
    }
  }
  return -sum;
}

static void likelihood_gradient(const double *theta, double *gradient,
                                const void *context) {
  const open_model *m = context;
  const occasion_counts *c = m->counts;
  memset(gradient, 0, (size_t)parameter_count(m) * sizeof(double));
  for (int group = 0; group < m->groups; group++) {
    open_step *s = project_group(m, group, theta);
    for (int i = 0; i < m->occasions; i++, c++) {
      s[i].d_chi = -per(c->released - c->seen_again, s[i].chi);
      s[i].d_phi = -per(c->seen_again + c->missed, s[i].phi);
      s[i].d_p = per(c->missed, 1 - s[i].p) - per(c->marked, s[i].p);
      if (samples_unmarked(m, i)) {
        const double d = 1 - per(c->caught - c->marked, s[i].unmarked * s[i].p);
        s[i].d_p += d * s[i].unmarked;
        s[i].d_unmarked = d * s[i].p;
      }
    }
    trace_group(m, group, s, gradient);
  }
}

static bool can_join(const open_model *m, int occasion) {
  return occasion == m->first_sample ||
         (samples_unmarked(m, occasion) && m->unmarked == RECRUITS);
}

objective open_problem(open_model *model) {
  const int size = parameter_count(model);
  double *lower = new_reals((size_t)size);
  double *upper = new_reals((size_t)size);
  for (int j = 0; j < first_entry(model); j++) {
    const bool logit = j < first_capture(model) ? model->survival.design != NULL
                                                : model->capture.design != NULL;
    lower[j] = logit ? -INFINITY : 0;
    upper[j] = logit ? INFINITY : 1;
  }
  const double most =
      MOST_ENTRIES * (1 + total_catch(model)) / model->entry_unit;
  for (int j = first_entry(model); j < size; j++) {
    upper[j] = can_join(model, j - first_entry(model)) ? most : 0;
  }
  model->scratch =
      (open_step *)R_alloc((size_t)model->occasions, sizeof(open_step));
  return (objective){
      size, lower, upper, negative_log_likelihood, likelihood_gradient, model};
}

void open_expectations(const open_model *model, const double *theta,
                       occasion_chances *chances, double *unmarked_catch) {
  for (int group = 0, k = 0; group < model->groups; group++) {
    const open_step *s = project_group(model, group, theta);
    for (int i = 0; i < model->occasions; i++, k++) {
      const double again = 1 - s[i].chi;
      chances[k] =
          (occasion_chances){again, per(s[i].p, s[i].p + (1 - s[i].p) * again)};
      unmarked_catch[k] = s[i].unmarked * s[i].p;
    }
  }
}

void start_entries(open_model *model, double *theta) {
  double *entry = theta + first_entry(model);
  const open_step *s = project_group(model, 0, theta);
  double alive = 0;
  double sum = 0;
  for (int i = 0; i < model->occasions; i++) {
    const occasion_counts c = model->counts[i];
    const double implied = c.fished ? (c.caught - c.marked + 0.5) / s[i].p : 0;
    entry[i] = can_join(model, i) ? fmax(implied - alive, implied / 100) : 0;
    sum += implied;
    alive = (alive + entry[i]) * (1 - s[i].p) * s[i].phi;
  }
  model->entry_unit = sum / model->occasions;
  for (int i = 0; i < model->occasions; i++) {
    entry[i] /= model->entry_unit;
  }
}
