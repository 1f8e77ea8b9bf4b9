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

static void find_levels(const rate_model *rate, const double *theta,
                        level_value *levels) {
  for (int level = 0; level < rate->levels; level++) {
    levels[level] = (level_value){rate_at(rate, level, theta), 0};
  }
}

void project_levels(const open_model *m, const double *theta) {
  find_levels(&m->survival, theta, m->survivals);
  find_levels(&m->capture, theta, m->captures);
}

void trace_levels(const open_model *m, double *gradient) {
  for (int level = 0; level < m->survival.levels; level++) {
    add_design_row(&m->survival, level, m->survivals[level].weight, gradient);
  }
  for (int level = 0; level < m->capture.levels; level++) {
    add_design_row(&m->capture, level, m->captures[level].weight, gradient);
  }
}

static void set_rates(const open_model *m, int group, open_step *s) {
  for (int i = 0, k = group * m->occasions; i < m->occasions; i++, k++) {
    const known_rates known = m->known[k];
    const sample phi = isnan(known.phi)
                           ? m->survivals[m->survival.level[k]].rate
                           : (sample){known.phi, 0};
    const sample p = isnan(known.p) ? m->captures[m->capture.level[k]].rate
                                    : (sample){known.p, 0};
    /* Field by field, which is twice as quick as clearing the whole step. */
    s[i].phi = phi.x;
    s[i].phi_slope = phi.f;
    s[i].p = p.x;
    s[i].p_slope = p.f;
    s[i].unmarked = s[i].spare = 0;
    s[i].d_phi = s[i].d_p = s[i].d_chi = s[i].d_unmarked = 0;
    if (isnan(known.phi) && m->duration[k] != 1) {
      s[i].phi = pow(phi.x, m->duration[k]);
      s[i].phi_slope *= m->duration[k] * (phi.x > 0 ? s[i].phi / phi.x : 0);
    }
  }
}

static void trace_rates(const open_model *m, int group, const open_step *s) {
  for (int i = 0, k = group * m->occasions; i < m->occasions; i++, k++) {
    if (s[i].phi_slope == 0 && s[i].p_slope == 0) {
      continue;
    }
    m->survivals[m->survival.level[k]].weight += s[i].d_phi * s[i].phi_slope;
    m->captures[m->capture.level[k]].weight += s[i].d_p * s[i].p_slope;
  }
}

open_step *project_steps(const open_model *m, int group, const double *theta) {
  open_step *s = m->scratch;
  set_rates(m, group, s);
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

void trace_steps(const open_model *m, int group, open_step *s,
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
  trace_rates(m, group, s);
}

open_step *project_group(const open_model *m, int group, const double *theta) {
  project_levels(m, theta);
  return project_steps(m, group, theta);
}

void trace_group(const open_model *m, int group, open_step *s,
                 double *gradient) {
  trace_steps(m, group, s, gradient);
  trace_levels(m, gradient);
}
