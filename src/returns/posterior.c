/* Running the chains of the hierarchical model, and summarising their draws. */
#include "inference/estimate.h"
#include "numerics/matrix.h"
#include "returns/gibbs.h"

#include <R_ext/Utils.h>
#include <math.h>
#include <string.h>

/* With 2,000 draws, 50 lie beyond each 95% limit. R-hat compares the halves of
 * the chains. */
enum {
  CHAINS = 2,
  WARM_UP = 500, /* at the least thinning */
  THINNING = 3,
  KEPT = 1000, /* by each chain */
  DRAWS = CHAINS * KEPT,
  HALVES = 2 * CHAINS
};

/* An R-hat above this calls for longer chains. */
#define SETTLED 1.05

/* Draws by brood or by year, each with its DRAWS together. */
typedef struct {
  double *brood;
  double *unseen; /* the part of a brood that is in no counted year */
  double *year;
  double *cell_sums;
} draws;

static void record(const chain *c, size_t index, draws *d) {
  const river *r = c->r;
  for (int year = 1 - r->ages; year < r->years + r->ages; year++) {
    double at_age[MOST_AGES] = {0};
    fish_of_year(c, year, at_age);
    for (int age = 0; age < r->ages; age++) {
      const int brood = brood_of(r, year, age);
      if (brood < 0 || brood >= c->broods) {
        continue;
      }
      const double fish = at_age[age];
      d->brood[(size_t)brood * DRAWS + index] += fish;
      d->unseen[(size_t)brood * DRAWS + index] += is_known(r, year) ? 0 : fish;
      d->cell_sums[brood * r->ages + age] += fish;
      if (year >= 0 && year <= r->years) {
        d->year[(size_t)year * DRAWS + index] += fish;
      }
    }
  }
}

/* One chain starts with small variances, and the other with large. */
static draws run_chains(const river *r, const returns_priors *priors,
                        int thinning, progress reporter) {
  const size_t broods = (size_t)brood_count(r) + 1;
  draws d = {new_reals(broods * DRAWS), new_reals(broods * DRAWS),
             new_reals(((size_t)r->years + 1) * DRAWS),
             new_reals(broods * (size_t)r->ages)};
  for (size_t run = 0; run < CHAINS; run++) {
    chain c = start_chain(r, priors, run == 0 ? 0.25 : 4);
    for (int sweep = 0; sweep < WARM_UP * thinning / THINNING; sweep++) {
      gibbs_sweep(&c);
    }
    for (size_t kept = 0; kept < KEPT; kept++) {
      R_CheckUserInterrupt();
      for (int sweep = 0; sweep < thinning; sweep++) {
        gibbs_sweep(&c);
      }
      record(&c, run * KEPT + kept, &d);
      reporter.report((double)(run * KEPT + kept) / DRAWS, reporter.context);
    }
  }
  return d;
}

/* Compares the halves of the chains, on a scale that tames both tails. */
static double split_r_hat(const double *fish, double typical) {
  double x[DRAWS];
  for (int k = 0; k < DRAWS; k++) {
    x[k] = fish[k] > 0 ? fish[k] / (fish[k] + typical) : 0;
  }
  const int length = DRAWS / HALVES;
  double means[HALVES] = {0};
  double within = 0;
  double grand = 0;
  double between = 0;
  for (int k = 0; k < DRAWS; k++) {
    means[k / length] += x[k] / length;
    grand += x[k] / DRAWS;
  }
  for (int k = 0; k < DRAWS; k++) {
    within += pow(x[k] - means[k / length], 2) / (DRAWS - HALVES);
  }
  for (int half = 0; half < HALVES; half++) {
    between += pow(means[half] - grand, 2) / (HALVES - 1);
  }
  return within > 1e-12 ? sqrt(1 + between / within) : 1;
}

static double quantile(const double *sorted, double chance) {
  const double place = chance * (DRAWS - 1);
  const int below = (int)fmin(place, DRAWS - 2);
  return sorted[below] + (place - below) * (sorted[below + 1] - sorted[below]);
}

/* Sorts the draws. */
static fish_estimate summarise(double *x, double level) {
  R_qsort(x, 1, DRAWS);
  return (fish_estimate){
      quantile(x, 0.5),
      (quantile(x, ONE_SD) - quantile(x, 1 - ONE_SD)) / 2,
      {quantile(x, (1 - level) / 2), quantile(x, (1 + level) / 2)}};
}

/* Means, in the counted years, make the broods add to the returns. The rest has
 * so long a tail that it gets its median. */
static fish_estimate summarise_brood(const river *r, int brood, const draws *d,
                                     double level, double *cells) {
  fish_estimate e = summarise(d->brood + (size_t)brood * DRAWS, level);
  e.value = summarise(d->unseen + (size_t)brood * DRAWS, level).value;
  for (int age = 0; age < r->ages; age++) {
    if (is_known(r, year_of(r, brood, age))) {
      const int k = brood * r->ages + age;
      cells[k] = d->cell_sums[k] / DRAWS;
      e.value += cells[k];
    }
  }
  e.limits = holding(e.limits, e.value);
  return e;
}

/* Returns the worst R-hat. */
static double summarise_draws(const river *r, draws d, double level,
                              river_fit out) {
  double r_hat = 1;
  double in_order[DRAWS];
  for (int brood = 0; brood < brood_count(r); brood++) {
    memcpy(in_order, d.brood + (size_t)brood * DRAWS, sizeof in_order);
    out.brood[brood] = summarise_brood(r, brood, &d, level, out.cells);
    r_hat = fmax(r_hat, split_r_hat(in_order, out.brood[brood].value));
  }
  for (int year = 0; year <= r->years; year++) {
    if (!is_known(r, year) || has_failed(r, year)) {
      out.year[year] = summarise(d.year + (size_t)year * DRAWS, level);
    }
  }
  return r_hat;
}

double fit_hierarchical(const river *r, const returns_priors *priors,
                        double level, river_fit out, progress reporter) {
  double r_hat = INFINITY;
  for (int thinning = THINNING;
       thinning <= priors->most_thinning && r_hat > SETTLED; thinning *= 4) {
    r_hat = summarise_draws(r, run_chains(r, priors, thinning, reporter), level,
                            out);
  }
  return r_hat;
}
