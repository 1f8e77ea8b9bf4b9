#include "tagging/likelihood.h"

#include <Rmath.h>
#include <math.h>

/* No more fish than this many times the total catch can join at once. */
#define MOST_ENTRIES 1e6

static double log_chance(double count, double chance) {
  return count > 0 ? count * log(chance) : 0;
}

/* One occasion's term. It sets the derivatives in `s` of its negative. */
static double log_likelihood_at(const occasion_counts *c, bool sampled,
                                open_step *s) {
  const double lost = c->released - c->seen_again;
  const double survived = c->seen_again + c->missed;
  s->d_chi = -per(lost, s->chi);
  s->d_phi = -per(survived, s->phi);
  s->d_p = per(c->missed, 1 - s->p) - per(c->marked, s->p);
  const double marked =
      log_chance(lost, s->chi) + log_chance(survived, s->phi) +
      log_chance(c->marked, s->p) + log_chance(c->missed, 1 - s->p);
  if (!sampled) {
    return marked;
  }
  const double d = 1 - per(c->caught - c->marked, s->unmarked * s->p);
  s->d_p += d * s->unmarked;
  s->d_unmarked = d * s->p;
  return marked + dpois(c->caught - c->marked, s->unmarked * s->p, true);
}

static double negative_log_likelihood(const double *theta, double *gradient,
                                      const void *context) {
  const open_model *m = context;
  const occasion_counts *c = m->counts;
  clear_gradient(m, gradient);
  project_levels(m, theta);
  double sum = 0;
  for (int group = 0; group < m->groups; group++) {
    open_step *s = project_steps(m, group, theta);
    for (int i = 0; i < m->occasions; i++, c++) {
      sum += log_likelihood_at(c, samples_unmarked(m, i), s + i);
    }
    if (gradient) {
      trace_steps(m, group, s, gradient);
    }
  }
  if (gradient) {
    trace_levels(m, gradient);
  }
  return -sum;
}

objective open_likelihood(const open_model *m) {
  const int size = parameter_count(m);
  double *lower = new_reals((size_t)size);
  double *upper = new_reals((size_t)size);
  set_rate_bounds(&m->survival, lower, upper);
  set_rate_bounds(&m->capture, lower, upper);
  const double most = MOST_ENTRIES * (1 + total_catch(m)) / m->entry_unit;
  for (int j = first_entry(m); j < size; j++) {
    upper[j] = can_join(m, j - first_entry(m)) ? most : 0;
  }
  return (objective){size,  lower,
                     upper, negative_log_likelihood,
                     m,     m->groups > m->real_groups};
}

/* With zeros for the values that no fish could reveal. */
static void summarise(const double *theta, double *values,
                      const void *context) {
  const open_model *m = context;
  const occasion_counts *c = m->counts;
  project_levels(m, theta);
  for (int group = 0; group < m->groups; group++) {
    const open_step *s = project_steps(m, group, theta);
    double at_large = 0;
    for (int i = 0; i < m->occasions; i++, c++, s++) {
      const double unmarked = samples_unmarked(m, i) ? s->unmarked * s->p : 0;
      *values++ = c->released > 0 ? chances_at(s).seen_again : 0;
      *values++ = at_large > 0 ? chances_at(s).seen_now : 0;
      *values++ = log1p(unmarked / m->entry_unit);
      at_large += c->released;
    }
  }
}

exhaustive_summary open_summary(const open_model *m, const double *typical) {
  return (exhaustive_summary){3 * (size_t)m->occasions * (size_t)m->groups,
                              summarise, typical};
}
