#include "tagging/estimands.h"

#include "tagging/recursions.h"

#include <math.h>
#include <string.h>

/* A rate with a logit beyond this is on its boundary. */
#define LOGIT_WALL 12

/* A number of fish beyond this many times the total catch has no limit. */
#define ENDLESS 1e4

int open_estimate_count(const open_model *model) {
  return model->survival.levels + model->capture.levels + model->skips +
         (model->unmarked == MARKED_ONLY ? 0 : 3 * model->occasions);
}

quantity nth_quantity(const open_model *m, int size, int k) {
  if (k < m->survival.levels) {
    return (quantity){
        m, size, RATE, &m->survival, 0, k, 0, 1, m->survival.design != NULL};
  }
  k -= m->survival.levels;
  if (k < m->capture.levels) {
    return (quantity){m,
                      size,
                      RATE,
                      &m->capture,
                      first_capture(m),
                      k,
                      0,
                      1,
                      m->capture.design != NULL};
  }
  k -= m->capture.levels;
  if (k < m->skips) {
    return (quantity){m, size, PRODUCT, &m->survival, 0, m->skipping[k],
                      0, 1,    false};
  }
  k -= m->skips;
  const quantity_kind kind = (quantity_kind)(MARKED + k / m->occasions);
  const occasion_counts c = m->counts[k % m->occasions];
  const double known = kind == MARKED      ? c.marked + c.missed
                       : kind == ABUNDANCE ? c.caught + c.missed
                                           : 0;
  const double unit = kind == ENTRIES ? m->entry_unit : known + 1;
  return (quantity){m,     size, kind, NULL, 0, k % m->occasions,
                    known, unit, false};
}

unseen_stock stock_of(const quantity *q) {
  return (unseen_stock){q->index, q->kind == ABUNDANCE};
}

/* Survival from an occasion until its group is next fished. */
static double survival_product(const quantity *q, const double *theta,
                               double *gradient) {
  const open_model *m = q->model;
  const int group = q->index / m->occasions;
  const int first = q->index % m->occasions;
  open_step *s = project_group(m, group, theta);
  double product = 1;
  int end = first;
  do {
    s[end].d_phi = product;
    product *= s[end++].phi;
  } while (end < m->occasions - 1 && !m->counts[q->index - first + end].fished);
  double later = 1;
  for (int i = end - 1; i >= first; i--) {
    s[i].d_phi *= later;
    later *= s[i].phi;
  }
  if (gradient) {
    trace_group(m, group, s, gradient);
  }
  return product;
}

double working_value(const double *theta, double *gradient,
                     const void *context) {
  const quantity *q = context;
  if (gradient) {
    memset(gradient, 0, (size_t)q->size * sizeof(double));
  }
  if (q->kind == RATE) {
    return rate_predictor(q->rate, q->index, theta + q->first,
                          gradient ? gradient + q->first : NULL);
  }
  if (q->kind == PRODUCT) {
    return survival_product(q, theta, gradient);
  }
  const int entry = first_entry(q->model) + q->index;
  const double fish = q->kind == ENTRIES
                          ? theta[entry] * q->unit
                          : unseen_fish(q->model, stock_of(q), theta, gradient);
  if (gradient && q->kind == ENTRIES) {
    gradient[entry] = q->unit;
  }
  for (int j = 0; gradient && j < q->size; j++) {
    gradient[j] /= q->unit + fish;
  }
  return log1p(fish / q->unit);
}

double most_of(const quantity *q) {
  double most = is_chance(q) ? 1 : q->kind == MARKED ? q->known : INFINITY;
  for (int i = 0; q->kind == MARKED && i < q->index; i++) {
    most += q->model->counts[i].released - q->model->counts[i].seen_again;
  }
  return most;
}

interval walls_of(const quantity *q) {
  if (!is_chance(q)) {
    const double endless = ENDLESS * (1 + total_catch(q->model));
    return (interval){0, log1p(fmin(most_of(q) - q->known, endless) / q->unit)};
  }
  if (q->kind == PRODUCT && q->rate->design) {
    return (interval){exp(-LOGIT_WALL), 1 - exp(-LOGIT_WALL)};
  }
  return q->logit ? (interval){-LOGIT_WALL, LOGIT_WALL} : (interval){0, 1};
}

sample natural_value(const quantity *q, double working) {
  const interval bounds = walls_of(q);
  if (working <= bounds.low + 1e-9) {
    return (sample){q->known, 0};
  }
  if (working >= bounds.high - 1e-9) {
    return (sample){most_of(q), 0};
  }
  if (!is_chance(q)) {
    return (sample){q->known + q->unit * expm1(working),
                    q->unit * exp(working)};
  }
  const double chance = 1 / (1 + exp(-working));
  return q->logit ? (sample){chance, chance * (1 - chance)}
                  : (sample){working, 1};
}

double working_for(const quantity *q, double natural) {
  if (!is_chance(q)) {
    return log1p((natural - q->known) / q->unit);
  }
  return q->logit ? log(natural / (1 - natural)) : natural;
}
