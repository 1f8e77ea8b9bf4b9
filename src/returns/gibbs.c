#include "returns/gibbs.h"

#include "numerics/matrix.h"
#include "numerics/multinomial.h"

#include <Rmath.h>
#include <math.h>

/* The priors that are the same for every fit, on the log scale. They say that
 * broods commonly differ by a factor of two. The degrees of freedom are those
 * of the innovations' tails, and of the belief in their scale. */
#define INNOVATION_SCALE 0.5
#define INNOVATION_DOF 4
#define FIRST_WEIGHT 0.25
#define SCATTER_SHAPE 2.5
#define AGE_DOF 10
#define MOST_PERSISTENCE 0.98

/* A year has failed if it is under this fraction of each of the two years
 * before it and after. */
#define FAILED 0.01

/* A normal full conditional, built up from independent pieces of evidence. */
typedef struct {
  double precision;
  double weighted_sum;
} normal_conditional;

static normal_conditional prior(double mean, double deviation) {
  return (normal_conditional){1 / (deviation * deviation),
                              mean / (deviation * deviation)};
}

/* `seen` is `slope` times the unknown, plus noise of the given precision. */
static void observe(normal_conditional *b, double seen, double slope,
                    double precision) {
  b->precision += precision * slope * slope;
  b->weighted_sum += precision * slope * seen;
}

static double draw(normal_conditional b) {
  return (b.weighted_sum + norm_rand() * sqrt(b.precision)) / b.precision;
}

bool has_failed(const river *r, int year) {
  int neighbours = 0;
  for (int other = year - 2; other <= year + 2; other++) {
    if (other != year && is_known(r, other)) {
      if (r->returns[year] >= FAILED * r->returns[other]) {
        return false;
      }
      neighbours++;
    }
  }
  return neighbours >= 2;
}

/* Whether a year's return says anything of its broods. */
static bool is_counted(const chain *c, int year) {
  return is_known(c->r, year) && c->run[year] > 0;
}

/* Rare ages vary more, in proportion, than the main one. */
static double rarity(const chain *c, int age) {
  const river *r = c->r;
  return age == r->main_age
             ? c->priors->main_scatter
             : sqrt(r->shares[r->main_age] / fmax(r->shares[age], 0.01));
}

static double expected_log(const chain *c, int year, int age) {
  return c->strength[brood_of(c->r, year, age)] + c->age[age];
}

static double scatter_of(const chain *c, int year, int age) {
  return c->log_fish[year * c->r->ages + age] - expected_log(c, year, age);
}

/* Half a fish stands in for none, which has no log. If the returns are in
 * thousands or in weight, half the least of them does. */
static void set_runs(chain *c) {
  const river *r = c->r;
  double none = 0.5;
  for (int y = 0; y < r->years; y++) {
    none = r->returns[y] > 0 ? fmin(none, r->returns[y] / 2) : none;
  }
  c->run = new_reals((size_t)r->years);
  for (int y = 0; y < r->years; y++) {
    c->run[y] =
        is_known(r, y) && !has_failed(r, y) ? fmax(none, r->returns[y]) : 0;
  }
}

chain start_chain(const river *r, const returns_priors *priors,
                  double variance_scale) {
  const size_t ages = (size_t)r->ages;
  const size_t broods = (size_t)brood_count(r) + 1;
  const double scatter = priors->scatter_sd * priors->scatter_sd;
  chain c = {.r = r,
             .broods = (int)broods,
             .priors = priors,
             .log_fish = new_reals((size_t)r->years * ages),
             .strength = new_reals(broods),
             .innovation_weight = new_reals(broods),
             .innovation_variance =
                 variance_scale * INNOVATION_SCALE * INNOVATION_SCALE,
             .age = new_reals(ages),
             .age_guess = new_reals(ages),
             .age_variance = new_reals(ages),
             .scatter = variance_scale * scatter};
  set_runs(&c);
  double total = 0;
  for (int k = 0; k < r->ages; k++) {
    /* The shares given are means, which lie above the medians. */
    c.age[k] = c.age_guess[k] =
        log(fmax(r->shares[k], 1e-4)) - scatter * rarity(&c, k) / 2;
    c.age_variance[k] = c.scatter * rarity(&c, k);
    total += exp(c.age[k]);
  }
  for (int y = 0, counted = 0; y < r->years; y++) {
    for (int k = 0; k < r->ages && is_counted(&c, y); k++) {
      c.log_fish[y * r->ages + k] = log(c.run[y] / total) + c.age[k];
    }
    c.typical +=
        is_counted(&c, y) ? (log(c.run[y]) - c.typical) / ++counted : 0;
  }
  for (int b = 0; b < c.broods; b++) {
    c.strength[b] = c.mean = c.typical;
    c.innovation_weight[b] = b == 0 ? FIRST_WEIGHT : 1;
  }
  return c;
}

/* Sharing out a year ------------------------------------------------------- */

/* One age's log fish go up by `step`, and then all come down to the return. */
typedef struct {
  int year;
  int age;
  double step;
  double rescale;
} shift;

static shift new_shift(const chain *c, int year, int age, double step) {
  const double share = exp(c->log_fish[year * c->r->ages + age]) / c->run[year];
  return (shift){year, age, step, log1p(share * expm1(step))};
}

/* The gain in log density, if the brood's strength goes up by `carried` too. */
static double log_ratio_of(const chain *c, shift s, double carried) {
  double gain = 0;
  for (int k = 0; k < c->r->ages; k++) {
    const double fish = (k == s.age ? s.step : 0) - s.rescale;
    const double scatter = fish - (k == s.age ? carried : 0);
    gain +=
        fish * c->r->aged[s.year * c->r->ages + k] -
        scatter * (scatter_of(c, s.year, k) + scatter / 2) / c->age_variance[k];
  }
  return gain;
}

static void apply(chain *c, shift s) {
  for (int k = 0; k < c->r->ages; k++) {
    c->log_fish[s.year * c->r->ages + k] +=
        (k == s.age ? s.step : 0) - s.rescale;
  }
}

/* Mostly within `step_size`, but now and then far beyond it. A small brood can
 * hide under its neighbours' fish, and only a long step brings it out again. */
static double random_step(double step_size) {
  const double u = 2 * unif_rand() - 1;
  return step_size * u * (1 + 3 * u * u * u * u);
}

static bool metropolis_accepts(double gain) {
  return gain >= 0 || unif_rand() < exp(gain);
}

/* What the fish aged say of the log odds of one age. */
static double sample_information(const river *r, int year, int age) {
  const double *aged = &r->aged[(size_t)year * (size_t)r->ages];
  double all = 0;
  for (int k = 0; k < r->ages; k++) {
    all += aged[k];
  }
  return aged[age] * (all - aged[age]) / (all + 1);
}

static void metropolis_age(chain *c, int year, int age) {
  const double step_size = 2.5 / sqrt(1 / c->age_variance[age] +
                                      sample_information(c->r, year, age));
  const shift s = new_shift(c, year, age, random_step(step_size));
  if (metropolis_accepts(log_ratio_of(c, s, 0))) {
    apply(c, s);
  }
}

/* Shifts take the fish to add up already, and would magnify any rounding. */
static void share_out_year(chain *c, int year) {
  double sum = 0;
  for (int k = 0; k < c->r->ages; k++) {
    metropolis_age(c, year, k);
  }
  for (int k = 0; k < c->r->ages; k++) {
    sum += exp(c->log_fish[year * c->r->ages + k]);
  }
  apply(c, (shift){year, 0, 0, log(sum / c->run[year])});
}

/* The fish aged are what they are. The rest are a sample of the same run. */
static void scale_to_return(const river *r, int year, double *fish) {
  const double *aged = &r->aged[(size_t)year * (size_t)r->ages];
  double all = 0;
  double rest = r->returns[year];
  for (int k = 0; k < r->ages; k++) {
    all += fish[k];
    rest -= aged[k];
  }
  const bool drawn = rest < r->returns[year] && rest >= 1;
  const double size = drawn ? round(rest) : 1;
  for (int k = 0; k < r->ages; k++) {
    fish[k] *= size / all;
  }
  if (drawn) {
    draw_multinomial(size, fish, r->ages);
  }
  for (int k = 0; k < r->ages; k++) {
    fish[k] = aged[k] + fish[k] * fmax(0, rest) / size;
  }
}

void fish_of_year(const chain *c, int year, double *fish) {
  const river *r = c->r;
  for (int k = 0; k < r->ages; k++) {
    const int brood = brood_of(r, year, k);
    if (is_counted(c, year)) {
      fish[k] = exp(c->log_fish[year * r->ages + k]);
    } else if (brood >= 0 && brood < c->broods) {
      fish[k] = exp(expected_log(c, year, k) +
                    sqrt(c->age_variance[k]) * norm_rand());
    }
  }
  if (is_known(r, year)) {
    scale_to_return(r, year, fish);
  }
}

/* Ages --------------------------------------------------------------------- */

static void update_ages(chain *c) {
  const river *r = c->r;
  double rate = SCATTER_SHAPE / (c->priors->scatter_sd * c->priors->scatter_sd);
  for (int k = 0; k < r->ages; k++) {
    normal_conditional b = prior(c->age_guess[k], c->priors->share_sd);
    double squares = AGE_DOF * c->scatter * rarity(c, k);
    double dof = AGE_DOF;
    for (int y = 0; y < r->years; y++) {
      if (is_counted(c, y)) {
        squares += pow(scatter_of(c, y, k), 2);
        dof++;
      }
    }
    c->age_variance[k] = squares / rchisq(dof);
    for (int y = 0; y < r->years; y++) {
      if (is_counted(c, y)) {
        observe(&b, scatter_of(c, y, k) + c->age[k], 1, 1 / c->age_variance[k]);
      }
    }
    c->age[k] = draw(b);
    rate += AGE_DOF * rarity(c, k) / (2 * c->age_variance[k]);
  }
  c->scatter = rgamma(SCATTER_SHAPE + r->ages * AGE_DOF / 2.0, 1 / rate);
}

/* Broods ------------------------------------------------------------------- */

static double excess(const chain *c, int brood) {
  return c->strength[brood] - c->mean -
         c->release_effect * c->r->released[brood];
}

static double innovation(const chain *c, int brood) {
  return excess(c, brood) -
         (brood > 0 ? c->persistence * excess(c, brood - 1) : 0);
}

/* What a brood's innovation says of an unknown that is `now`, and that takes
 * `slope` times itself away from the innovation. */
static void observe_innovation(const chain *c, int brood, double now,
                               double slope, normal_conditional *b) {
  observe(b, innovation(c, brood) + slope * now, slope,
          c->innovation_weight[brood] / c->innovation_variance);
}

static void update_strength(chain *c, int brood) {
  const double now = c->strength[brood];
  normal_conditional b = {0, 0};
  observe_innovation(c, brood, now, -1, &b);
  if (brood + 1 < c->broods) {
    observe_innovation(c, brood + 1, now, c->persistence, &b);
  }
  for (int k = 0; k < c->r->ages; k++) {
    const int year = year_of(c->r, brood, k);
    if (is_counted(c, year)) {
      observe(&b, scatter_of(c, year, k) + now, 1, 1 / c->age_variance[k]);
    }
  }
  c->strength[brood] = draw(b);
}

/* The log density of the two innovations that a brood's strength enters, with
 * their weights integrated out. */
static double innovation_density(const chain *c, int brood) {
  double sum = 0;
  for (int b = brood; b <= brood + 1 && b < c->broods; b++) {
    const double square = pow(innovation(c, b), 2) / c->innovation_variance;
    sum -= b == 0 ? FIRST_WEIGHT * square / 2
                  : (INNOVATION_DOF + 1) / 2.0 * log1p(square / INNOVATION_DOF);
  }
  return sum;
}

/* Moves a brood and all its fish at once. Apart, each would hold the other
 * back. The innovations' weights must be drawn afresh before they are next
 * used. */
static void metropolis_brood(chain *c, int brood) {
  const double step = random_step(1.2);
  const double before = c->strength[brood];
  shift shifts[MOST_AGES];
  int count = 0;
  double gain = -innovation_density(c, brood);
  for (int k = 0; k < c->r->ages; k++) {
    if (is_counted(c, year_of(c->r, brood, k))) {
      shifts[count] = new_shift(c, year_of(c->r, brood, k), k, step);
      gain += log_ratio_of(c, shifts[count], step);
      count++;
    }
  }
  c->strength[brood] += step;
  if (!metropolis_accepts(gain + innovation_density(c, brood))) {
    c->strength[brood] = before;
    return;
  }
  for (int k = 0; k < count; k++) {
    apply(c, shifts[k]);
  }
}

static void update_trend(chain *c) {
  const double *released = c->r->released;
  normal_conditional mean = prior(c->typical, 2);
  for (int b = 0; b < c->broods; b++) {
    observe_innovation(c, b, c->mean, b > 0 ? 1 - c->persistence : 1, &mean);
  }
  c->mean = draw(mean);
  normal_conditional effect = prior(1, 0.5);
  for (int b = 0; b < c->broods; b++) {
    const double before = b > 0 ? c->persistence * released[b - 1] : 0;
    observe_innovation(c, b, c->release_effect, released[b] - before, &effect);
  }
  c->release_effect = draw(effect);
  normal_conditional persistence = prior(0.4, 0.4);
  for (int b = 1; b < c->broods; b++) {
    observe_innovation(c, b, c->persistence, excess(c, b - 1), &persistence);
  }
  const double proposal = draw(persistence);
  c->persistence =
      fabs(proposal) < MOST_PERSISTENCE ? proposal : c->persistence;
}

static void update_innovations(chain *c) {
  double squares = INNOVATION_DOF * INNOVATION_SCALE * INNOVATION_SCALE;
  for (int b = 0; b < c->broods; b++) {
    const double square = pow(innovation(c, b), 2);
    if (b > 0) {
      c->innovation_weight[b] =
          rchisq(INNOVATION_DOF + 1) /
          (INNOVATION_DOF + square / c->innovation_variance);
    }
    squares += c->innovation_weight[b] * square;
  }
  c->innovation_variance = squares / rchisq(INNOVATION_DOF + c->broods);
}

void gibbs_sweep(chain *c) {
  for (int year = 0; year < c->r->years; year++) {
    if (is_counted(c, year)) {
      share_out_year(c, year);
    }
  }
  for (int brood = 0; brood < c->broods; brood++) {
    metropolis_brood(c, brood);
  }
  update_innovations(c);
  for (int brood = 0; brood < c->broods; brood++) {
    update_strength(c, brood);
  }
  update_ages(c);
  update_trend(c);
}
