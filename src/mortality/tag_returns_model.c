#include "mortality/tag_returns_model.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

/* No rate is above this, in a year of the greatest effort. */
#define MOST_RATE 30

int tag_returns_size(const tag_returns_model *m) {
  return m->instantaneous ? 1 + m->levels * (m->mixed ? 1 : 2)
                          : m->survival.columns + m->recovery.columns;
}

/* A year, for old tags or new. Each rate has its derivatives in the year's two
 * predictors: F and M, or those of S and f. */
typedef struct {
  double survival;
  double recovery;
  double by_survival[2];
  double by_recovery[2];
  double d_survival; /* of the log-likelihood */
  double d_recovery;
} year_rates;

static year_rates baranov_year(const tag_returns_model *m, double F, double M) {
  const double Z = F + M;
  const double survival = exp(-Z);
  /* The share that die, over Z; and its derivative. */
  const double dying = Z > 1e-5 ? -expm1(-Z) / Z : 1 - Z / 2;
  const double slope = Z > 1e-5 ? (survival - dying) / Z : Z / 3 - 0.5;
  return (year_rates){survival,
                      m->tagged * F * dying,
                      {-survival, -survival},
                      {m->tagged * (dying + F * slope), m->tagged * F * slope},
                      0,
                      0};
}

/* Each year for old tags, and then for new ones. From R_alloc(). */
static year_rates *rates_at(const tag_returns_model *m, const double *theta) {
  year_rates *rates =
      (year_rates *)R_alloc(2 * (size_t)m->years, sizeof(year_rates));
  for (int k = 0; k < 2 * m->years; k++) {
    const int j = k % m->years;
    if (m->instantaneous) {
      const double level = theta[fishing_place(m, j, k >= m->years)];
      rates[k] =
          baranov_year(m, m->unit * m->effort[j] * level, m->unit * theta[0]);
    } else {
      const sample S = rate_at(&m->survival, m->survival.level[j], theta);
      const sample f = rate_at(&m->recovery, m->recovery.level[j], theta);
      const double skipped = pow(S.x, m->duration[j] - 1);
      rates[k] =
          (year_rates){S.x * skipped, f.x, {S.f * m->duration[j] * skipped, 0},
                       {0, f.f},      0,   0};
    }
  }
  return rates;
}

static year_rates *year_of(const tag_returns_model *m, year_rates *rates,
                           int release, int year) {
  return rates + year + (year == release ? m->years : 0);
}

/* Overwrites the chance of being `alive` as each year begins, and returns that
 * of being returned at all. */
static double follow_release(const tag_returns_model *m, year_rates *rates,
                             int release, double *alive) {
  double returned = 0;
  double share = 1;
  for (int j = release; j < m->years; j++) {
    const year_rates *year = year_of(m, rates, release, j);
    alive[j] = share;
    returned += share * year->recovery;
    share *= year->survival;
  }
  return returned;
}

static double add_release(const tag_returns_model *m, year_rates *rates,
                          int release, double *alive) {
  const double *count = m->recovered + (size_t)release * (size_t)m->years;
  const double unseen = 1 - follow_release(m, rates, release, alive);
  double lost = m->released[release];
  for (int j = release; j < m->years; j++) {
    lost -= count[j];
  }
  const double per_loss = lost > 0 ? lost / unseen : 0;
  double sum = lost > 0 ? lost * log(fmax(0, unseen)) : 0;
  double later = 0;   /* the tags returned after a year */
  double to_come = 0; /* the chance of that, for a fish that survives it */
  for (int j = m->years - 1; j >= release; j--) {
    year_rates *year = year_of(m, rates, release, j);
    sum += count[j] > 0 ? count[j] * log(alive[j] * year->recovery) : 0;
    year->d_recovery +=
        (count[j] > 0 ? count[j] / year->recovery : 0) - per_loss * alive[j];
    year->d_survival += (later > 0 ? later / year->survival : 0) -
                        per_loss * alive[j] * to_come;
    later += count[j];
    to_come = year->recovery + year->survival * to_come;
  }
  return m->released[release] > 0 && unseen < -1e-12 ? -INFINITY : sum;
}

static void set_gradient(const tag_returns_model *m, const year_rates *rates,
                         double *gradient) {
  memset(gradient, 0, (size_t)tag_returns_size(m) * sizeof(double));
  for (int k = 0; k < 2 * m->years; k++, rates++) {
    const int j = k % m->years;
    double by[2];
    for (int a = 0; a < 2; a++) {
      by[a] = -rates->d_survival * rates->by_survival[a] -
              rates->d_recovery * rates->by_recovery[a];
    }
    if (m->instantaneous) {
      gradient[fishing_place(m, j, k >= m->years)] +=
          m->unit * m->effort[j] * by[0];
      gradient[0] += m->unit * by[1];
    } else {
      add_design_row(&m->survival, m->survival.level[j], by[0], gradient);
      add_design_row(&m->recovery, m->recovery.level[j], by[1], gradient);
    }
  }
}

static double negative_log_likelihood(const double *theta, double *gradient,
                                      const void *context) {
  const tag_returns_model *m = context;
  const void *scratch = vmaxget();
  year_rates *rates = rates_at(m, theta);
  double *alive = new_reals((size_t)m->years);
  double sum = 0;
  for (int release = 0; release < m->releases; release++) {
    sum += add_release(m, rates, release, alive);
  }
  if (gradient) {
    set_gradient(m, rates, gradient);
  }
  vmaxset(scratch);
  return -sum;
}

objective tag_returns_likelihood(const tag_returns_model *m) {
  const int size = tag_returns_size(m);
  double *lower = new_reals((size_t)size);
  double *upper = new_reals((size_t)size);
  for (int j = 0; m->instantaneous && j < size; j++) {
    upper[j] = MOST_RATE / m->unit;
  }
  if (!m->instantaneous) {
    set_rate_bounds(&m->survival, lower, upper);
    set_rate_bounds(&m->recovery, lower, upper);
  }
  return (objective){size, lower, upper, negative_log_likelihood, m, false};
}

void return_chances(const double *theta, double *chances, const void *model) {
  const tag_returns_model *m = model;
  year_rates *rates = rates_at(m, theta);
  for (int i = 0; i < m->releases; i++, chances += m->years) {
    follow_release(m, rates, i, chances);
    for (int j = 0; j < m->years; j++) {
      const bool possible = j >= i && m->released[i] > 0;
      chances[j] =
          possible ? chances[j] * year_of(m, rates, i, j)->recovery : 0;
    }
  }
}
