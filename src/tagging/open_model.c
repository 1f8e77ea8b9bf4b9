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

static void set_rates(const open_model *m, int group, const double *theta,
                      open_step *s) {
  for (int i = 0, k = group * m->occasions; i < m->occasions; i++, k++) {
    const known_rates known = m->known[k];
    const sample phi = isnan(known.phi)
                           ? rate_at(&m->survival, m->survival.level[k], theta)
                           : (sample){known.phi, 0};
    const sample p = isnan(known.p)
                         ? rate_at(&m->capture, m->capture.level[k], theta)
                         : (sample){known.p, 0};
    s[i] =
        (open_step){.phi = phi.x, .p = p.x, .phi_slope = phi.f, .p_slope = p.f};
    if (isnan(known.phi) && m->duration[k] != 1) {
      s[i].phi = pow(phi.x, m->duration[k]);
      s[i].phi_slope *= m->duration[k] * (phi.x > 0 ? s[i].phi / phi.x : 0);
    }
  }
}

static void trace_rates(const open_model *m, int group, const open_step *s,
                        double *gradient) {
  for (int i = 0, k = group * m->occasions; i < m->occasions; i++, k++) {
    if (s[i].phi_slope == 0 && s[i].p_slope == 0) {
      continue;
    }
    add_design_row(&m->survival, m->survival.level[k],
                   s[i].d_phi * s[i].phi_slope, gradient);
    add_design_row(&m->capture, m->capture.level[k], s[i].d_p * s[i].p_slope,
                   gradient);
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
