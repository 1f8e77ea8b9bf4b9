#include "tagging/starting_values.h"

#include "numerics/matrix.h"

#include <math.h>

/* So many fish with traits leave little doubt of the maximum. */
enum { MANY_FISH = 500 };

/* `phi` is the survival over the longest interval. */
static void set_rates(const open_model *m, double phi, double p,
                      double *theta) {
  double longest = 1;
  for (int k = 0; k < m->occasions * m->groups; k++) {
    longest = fmax(longest, m->duration[k]);
  }
  set_every_level(&m->survival, fmax(1e-6, pow(phi, 1 / longest)), theta);
  set_every_level(&m->capture, p, theta);
}

/* If every marked fish survived, this share of them would be caught. */
static double least_capture_rate(const open_model *m) {
  double recaptured = 0.5;
  double chances = 1;
  for (int k = 0; k < m->occasions * m->groups; k++) {
    const occasion_counts c = m->counts[k];
    recaptured += c.seen_again;
    chances += k % m->occasions < m->occasions - 1 ? c.released + c.missed : 0;
  }
  return recaptured / chances;
}

/* The entries, in fish, that the catches imply at the rates in `theta`. Returns
 * the mean number of unmarked fish alive. */
static double set_entries(const open_model *m, double *theta) {
  double *entry = theta + first_entry(m);
  const open_step *s = project_group(m, 0, theta);
  double alive = 0;
  double sum = 0;
  for (int i = 0; i < m->occasions; i++) {
    const occasion_counts c = m->counts[i];
    const double implied =
        s[i].p > 0 ? (c.caught - c.marked + 0.5) / s[i].p : 0;
    entry[i] = can_join(m, i) ? fmax(implied - alive, implied / 100) : 0;
    sum += implied;
    alive = (alive + entry[i]) * (1 - s[i].p) * s[i].phi;
  }
  return sum / m->occasions;
}

int start_count(const open_model *m) {
  if (m->groups - m->real_groups > MANY_FISH) {
    return 1;
  }
  return m->survival.design || m->capture.design ? 12 : 2;
}

/* The starts alternate a high and a low survival. All but the first two also
 * tilt each effect on a logit. */
const double *starting_values(open_model *m) {
  const int size = parameter_count(m);
  double *starts = new_reals((size_t)size * (size_t)start_count(m));
  double *theta = starts;
  m->entry_unit = 1;
  for (int start = 0; start < start_count(m); start++, theta += size) {
    const double phi = start % 2 == 0 ? 0.9 : 0.3;
    set_rates(m, phi, least_capture_rate(m) * (1 - phi / 2) + 1e-6, theta);
    for (int j = 0; start >= 2 && j < first_entry(m); j++) {
      theta[j] += is_logit(m, j) ? 2 * irregular(j + 7 * start) : 0;
    }
    const double alive = m->unmarked == MARKED_ONLY ? 1 : set_entries(m, theta);
    m->entry_unit = start == 0 ? alive : m->entry_unit;
    for (int j = first_entry(m); j < size; j++) {
      theta[j] /= m->entry_unit;
    }
  }
  return starts;
}

static bool catches_nothing(const open_model *m, int level) {
  for (int k = 0; k < m->occasions * m->groups; k++) {
    if (m->capture.level[k] == level && isnan(m->known[k].p) &&
        m->counts[k].caught > 0) {
      return false;
    }
  }
  return true;
}

const double *typical_point(const open_model *m) {
  double *theta = new_reals((size_t)parameter_count(m));
  set_rates(m, 0.7, 0.4, theta);
  for (int j = 0; j < parameter_count(m); j++) {
    const double jitter = irregular(j) / 10;
    if (j >= first_entry(m)) {
      theta[j] = can_join(m, j - first_entry(m)) ? 1 + jitter : 0;
    } else {
      theta[j] += jitter * (is_logit(m, j) ? 1 : 1 - theta[j]);
    }
  }
  /* An occasion that caught nothing shows nothing of the fish then alive. */
  for (int level = 0; !m->capture.design && level < m->capture.levels;
       level++) {
    if (catches_nothing(m, level)) {
      theta[first_capture(m) + level] = 0;
    }
  }
  return theta;
}
