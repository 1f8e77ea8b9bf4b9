#include "tagging/open_model.h"

#include "numerics/univariate.h"

#include <math.h>
#include <string.h>

bool samples_unmarked(const open_model *m, int occasion) {
  return m->unmarked != MARKED_ONLY && occasion >= m->first_sample &&
         m->counts[occasion].fished;
}

bool can_join(const open_model *m, int occasion) {
  return occasion == m->first_sample ||
         (samples_unmarked(m, occasion) && m->unmarked == RECRUITS);
}

double total_catch(const open_model *m) {
  double total = 0;
  for (int i = 0; i < m->occasions * m->groups; i++) {
    total += m->counts[i].caught;
  }
  return total;
}

void clear_gradient(const open_model *m, double *gradient) {
  if (gradient) {
    memset(gradient, 0, (size_t)parameter_count(m) * sizeof(double));
  }
}

static void add_design_row(const rate_model *rate, int level, double weight,
                           double *gradient) {
  if (!rate->design) {
    gradient[level] += weight;
    return;
  }
  for (int j = 0; j < rate->columns; j++) {
    gradient[j] += weight * rate->design[level + j * rate->levels];
  }
}

double rate_predictor(const rate_model *rate, int level, const double *theta,
                      double *gradient) {
  if (gradient) {
    add_design_row(rate, level, 1, gradient);
  }
  if (!rate->design) {
    return theta[level];
  }
  double sum = 0;
  for (int j = 0; j < rate->columns; j++) {
    sum += rate->design[level + j * rate->levels] * theta[j];
  }
  return sum;
}

/* A rate, and its derivative in its predictor. */
static sample rate_at(const rate_model *rate, int level, const double *theta) {
  const double predictor = rate_predictor(rate, level, theta, NULL);
  if (!rate->design) {
    return (sample){predictor, 1};
  }
  const double odds = exp(-fabs(predictor));
  const double greater = 1 / (1 + odds);
  return (sample){predictor < 0 ? odds * greater : greater,
                  odds * greater * greater};
}

static void set_rates(const open_model *m, int group, const double *theta,
                      open_step *s) {
  for (int i = 0, k = group * m->occasions; i < m->occasions; i++, k++) {
    const sample phi = rate_at(&m->survival, m->survival.level[k], theta);
    const sample p = m->counts[k].fished
                         ? rate_at(&m->capture, m->capture.level[k],
                                   theta + first_capture(m))
                         : (sample){0, 0};
    s[i] =
        (open_step){.phi = phi.x, .p = p.x, .phi_slope = phi.f, .p_slope = p.f};
    if (m->duration[k] != 1) {
      s[i].phi = pow(phi.x, m->duration[k]);
      s[i].phi_slope *= m->duration[k] * (phi.x > 0 ? s[i].phi / phi.x : 0);
    }
  }
}

static void trace_rates(const open_model *m, int group, const open_step *s,
                        double *gradient) {
  for (int i = 0, k = group * m->occasions; i < m->occasions; i++, k++) {
    add_design_row(&m->survival, m->survival.level[k],
                   s[i].d_phi * s[i].phi_slope, gradient);
    add_design_row(&m->capture, m->capture.level[k], s[i].d_p * s[i].p_slope,
                   gradient + first_capture(m));
  }
}

open_step *project_group(const open_model *m, int group, const double *theta) {
  open_step *s = m->scratch;
  set_rates(m, group, theta, s);
  s[m->occasions - 1].chi = 1;
  for (int i = m->occasions - 2; i >= 0; i--) {
    s[i].chi = 1 - s[i].phi + s[i].phi * (1 - s[i + 1].p) * s[i + 1].chi;
  }
  double survivors = 0;
  for (int i = 0; m->unmarked != MARKED_ONLY && i < m->occasions; i++) {
    s[i].unmarked = survivors + theta[first_entry(m) + i] * m->entry_unit;
    survivors = s[i].unmarked * (1 - s[i].p) * s[i].phi;
  }
  return s;
}

void trace_group(const open_model *m, int group, open_step *s,
                 double *gradient) {
  for (int i = 0; i + 1 < m->occasions; i++) {
    open_step *next = s + i + 1;
    s[i].d_phi += s[i].d_chi * ((1 - next->p) * next->chi - 1);
    next->d_p -= s[i].d_chi * s[i].phi * next->chi;
    next->d_chi += s[i].d_chi * s[i].phi * (1 - next->p);
  }
  double d_next = 0;
  for (int i = m->occasions - 1; m->unmarked != MARKED_ONLY && i >= 0; i--) {
    s[i].d_phi += d_next * s[i].unmarked * (1 - s[i].p);
    s[i].d_p -= d_next * s[i].unmarked * s[i].phi;
    d_next = s[i].d_unmarked + d_next * (1 - s[i].p) * s[i].phi;
    gradient[first_entry(m) + i] += d_next * m->entry_unit;
  }
  trace_rates(m, group, s, gradient);
}
