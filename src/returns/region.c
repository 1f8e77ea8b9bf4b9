#include "returns/region.h"

#include "numerics/matrix.h"
#include "returns/moves.h"

#include <R_ext/Memory.h>
#include <Rmath.h>

/* The priors say that rivers which a user puts in one region are probably
 * alike. The logit of the usual loading is normal. Each river's lies around it
 * as Student's t, so that one odd river can stand apart. */
#define LOADING_MEAN 2.0
#define LOADING_SD 1.5
#define LOADING_SPREAD 0.7
#define LOADING_DOF 3

/* Beyond this logit a loading would round to 1. */
#define MOST_LOGIT 20

/* The log scales are normal, about a quarter of a lone river's variance. That
 * of the cycles has twice this mean and standard deviation. */
#define SCALE_MEAN (-1.3)
#define SCALE_SD 1.0

/* Counts of spawners are often out by a fifth. The standard deviations are of
 * the log of that figure, for a region and between its rivers. */
#define YEAR_SD 0.2
#define YEAR_LOG_SD 0.75
#define YEAR_LOG_SPREAD 0.5

/* So much information, that of about 400 fish aged, shows whether the region's
 * broods alternate. Its prior then need not favour that. */
#define SHOWS_CYCLES 100

/* The scaled inverse chi-square prior of `share_variance`. */
#define SHARE_SD 0.3
#define SHARE_DOF 4

/* What a loading of 1 adds to the degrees of freedom of a river's variances.
 * Rivers that follow their region also vary about it by like amounts. */
#define SHARED_DOF 8

stock_priors priors_at(const chain *c, double loading) {
  const returns_priors *alone = c->stocks->priors;
  const prior_scales scales = {exp(loading * c->log_scales.strength),
                               exp(loading * c->log_scales.cycles),
                               exp(loading * c->log_scales.scatter)};
  return (stock_priors){scales,
                        {scales.strength * square(alone->innovation_sd),
                         alone->innovation_dof + loading * SHARED_DOF},
                        {scales.scatter * square(alone->scatter_sd),
                         alone->scatter_dof + loading * SHARED_DOF}};
}

/* The start ---------------------------------------------------------------- */

/* The river that the common stock stands on. It has a return of 1 in each year
 * that some river counts, and no fish aged. */
static const river *common_river(const chain *c) {
  river *r = (river *)R_alloc(1, sizeof(river));
  *r = *c->stocks->r;
  r->first_year = 0;
  for (const stock *s = c->stocks; s < common_stock(c); s++) {
    r->years = imax2(r->years, s->r->first_year + s->r->years);
  }
  double *returns = new_reals((size_t)r->years);
  for (int y = 0; y < r->years; y++) {
    returns[y] = NAN;
    for (const stock *s = c->stocks; s < common_stock(c); s++) {
      returns[y] = is_counted(s, y - s->r->first_year) ? 1 : returns[y];
    }
  }
  r->returns = returns;
  r->aged = new_reals((size_t)r->years * (size_t)r->ages);
  r->released = new_reals((size_t)brood_count(r) + (size_t)r->horizon);
  return r;
}

/* Adds what its fish aged say to the region's `information`. */
static void start_member(stock *s, double *information) {
  double *own = new_reals((size_t)s->r->years);
  for (int y = 0; y < s->r->years; y++) {
    own[y] = sample_information(s->r, y, s->r->main_age);
    information[y + s->r->first_year] += own[y];
  }
  s->information = own;
  s->loading = plogis(LOADING_MEAN, 0, 1, true, false);
  s->year_variance = square(YEAR_SD);
}

void start_region(chain *c, double variance_scale) {
  stock *common = common_stock(c);
  *common = start_stock(common_river(c), c->stocks->priors, variance_scale);
  c->patterns[c->count] = start_pattern(common);
  double *information = new_reals((size_t)common->r->years);
  for (stock *s = c->stocks; s < common; s++) {
    start_member(s, information);
  }
  double all_information = 0;
  for (int y = 0; y < common->r->years; y++) {
    all_information += information[y];
    /* The rivers were started as if it added nothing. */
    for (int k = 0; k < common->r->ages && is_counted(common, y); k++) {
      common->now[y]->scatter[k] = 0;
    }
  }
  common->information = information;
  c->patterns[c->count].cycles->is_favoured = all_information < SHOWS_CYCLES;
  common->members = c->stocks;
  common->member_count = c->count;
  common->year_variance = square(YEAR_SD);
  c->usual_loading = LOADING_MEAN;
  c->log_scales = (prior_scales){SCALE_MEAN, 2 * SCALE_MEAN, SCALE_MEAN};
  c->year_sd = YEAR_SD;
  c->share_variance = square(SHARE_SD);
}

/* The common stock --------------------------------------------------------- */

/* What it adds to a river's log fish at a loading of 1. */
static double common_log(const stock *common, int year, int age) {
  return common->strength.value[brood_of(common->r, year, age)] +
         common->now[year]->effect + common->now[year]->scatter[age];
}

static void update_common_cell(stock *common, int year, int age) {
  double *scatter = common->now[year]->scatter + age;
  normal_conditional n = normal_prior(0, 1 / common->precision[age]);
  stock *const end = common->members + common->member_count;
  for (const stock *s = common->members; s < end; s++) {
    const int y = year - s->r->first_year;
    if (is_counted(s, y)) {
      observe(&n, s->now[y]->scatter[age] + s->loading * *scatter, s->loading,
              s->precision[age]);
    }
  }
  const double change = draw_normal(n) - *scatter;
  *scatter += change;
  for (stock *s = common->members; s < end; s++) {
    const int y = year - s->r->first_year;
    if (is_counted(s, y)) {
      s->now[y]->scatter[age] -= s->loading * change;
    }
  }
}

static void update_common_year(stock *common, int year) {
  double *share = common->now[year]->share;
  double total = 0;
  for (int k = 0; k < common->r->ages; k++) {
    update_common_cell(common, year, k);
    share[k] = exp(common->age[k] + common_log(common, year, k));
    total += share[k];
  }
  for (int k = 0; k < common->r->ages; k++) {
    share[k] /= total;
  }
}

/* Loadings ----------------------------------------------------------------- */

static double logit(double p) {
  return log(p / (1 - p));
}

/* The log prior of a river's loading, and of its own variances and pattern. */
static double river_prior(const chain *c, int index, double loading) {
  const stock *s = c->stocks + index;
  const stock_priors priors = priors_at(c, loading);
  const double z = (logit(loading) - c->usual_loading) / LOADING_SPREAD;
  return -(LOADING_DOF + 1) / 2.0 * log1p(square(z) / LOADING_DOF) +
         innovation_prior(&s->strength, priors.innovations) +
         pattern_prior(c->patterns + index, s, priors.scales) +
         scatter_prior(s, priors.scatter);
}

/* Returns a rise in the loading, and the change in that prior. */
static double propose_loading(const chain *c, int index, double step_size,
                              double *log_ratio) {
  const double now = c->stocks[index].loading;
  const double moved = logit(now) + random_step(step_size);
  const double loading = plogis(moved, 0, 1, true, false);
  *log_ratio = fabs(moved) < MOST_LOGIT
                   ? river_prior(c, index, loading) - river_prior(c, index, now)
                   : -INFINITY;
  return loading - now;
}

/* What a river's fish say of a rise in its loading, which takes as much from
 * each of its own terms. */
static normal_conditional loading_evidence(const stock *common,
                                           const stock *s) {
  normal_conditional rise = {0, 0};
  observe_direction(&s->strength, common->strength.value + s->r->first_year,
                    &rise);
  for (int y = 0; y < s->r->years; y++) {
    if (is_counted(s, y)) {
      const year_state *shared = common->now[y + s->r->first_year];
      observe(&rise, s->now[y]->effect, shared->effect,
              1 / (s->year_variance * s->year_spread[y]));
      for (int k = 0; k < s->r->ages; k++) {
        observe(&rise, s->now[y]->scatter[k], shared->scatter[k],
                s->precision[k]);
      }
    }
  }
  return rise;
}

static void raise_loading(const stock *common, stock *s, double rise) {
  s->loading += rise;
  add_multiple(s->strength.value, -rise,
               common->strength.value + s->r->first_year, s->strength.broods);
  for (int y = 0; y < s->r->years; y++) {
    if (is_counted(s, y)) {
      const year_state *shared = common->now[y + s->r->first_year];
      s->now[y]->effect -= rise * shared->effect;
      for (int k = 0; k < s->r->ages; k++) {
        s->now[y]->scatter[k] -= rise * shared->scatter[k];
      }
    }
  }
}

static void move_loading(chain *c, int index) {
  stock *s = c->stocks + index;
  const normal_conditional n = loading_evidence(common_stock(c), s);
  double log_ratio = 0;
  const double rise = propose_loading(c, index, 0.6, &log_ratio);
  if (metropolis_accepts(log_ratio +
                         rise * (n.weighted_sum - rise * n.precision / 2))) {
    raise_loading(common_stock(c), s, rise);
  }
}

static void carry_loading(chain *c, int index) {
  stock *s = c->stocks + index;
  double log_ratio = 0;
  const double rise = propose_loading(c, index, 1, &log_ratio);
  for (int y = 0; y < s->r->years; y++) {
    for (int k = 0; k < s->r->ages && is_counted(s, y); k++) {
      s->step[y * s->r->ages + k] =
          rise * common_log(common_stock(c), y + s->r->first_year, k);
    }
  }
  if (try_all_years(s, log_ratio)) {
    s->loading += rise;
  }
}

/* What is learnt from all the rivers --------------------------------------- */

static double likeness_density(const chain *c) {
  double sum = dnorm(c->usual_loading, LOADING_MEAN, LOADING_SD, true) +
               dnorm(c->log_scales.strength, SCALE_MEAN, SCALE_SD, true) +
               dnorm(c->log_scales.cycles / 2, SCALE_MEAN, SCALE_SD, true) +
               dnorm(c->log_scales.scatter, SCALE_MEAN, SCALE_SD, true);
  for (int i = 0; i < c->count; i++) {
    sum += river_prior(c, i, c->stocks[i].loading);
  }
  return sum;
}

static void move_likeness(chain *c) {
  const double step_size = 1 / sqrt(c->count);
  chain moved = *c;
  moved.usual_loading += random_step(step_size);
  moved.log_scales.strength += random_step(step_size);
  moved.log_scales.cycles += random_step(step_size);
  moved.log_scales.scatter += random_step(step_size);
  if (metropolis_accepts(likeness_density(&moved) - likeness_density(c))) {
    *c = moved;
  }
}

static void update_year_sd(chain *c) {
  normal_conditional n = normal_prior(log(YEAR_SD), square(YEAR_LOG_SD));
  for (const stock *s = c->stocks; s < common_stock(c); s++) {
    observe(&n, log(s->year_variance) / 2, 1, 1 / square(YEAR_LOG_SPREAD));
  }
  c->year_sd = exp(draw_normal(n));
}

static double draw_regional_age(const chain *c, int age) {
  const stock *common = common_stock(c);
  normal_conditional n =
      normal_prior(common->age_centre[age], common->age_variance[age]);
  for (const stock *s = c->stocks; s < common; s++) {
    if (s->r->borrows_shares) {
      observe(&n, s->age[age], 1, 1 / (c->share_variance * rarity(s, age)));
    }
  }
  return draw_normal(n);
}

/* The region's shares, and how far its rivers' lie from them. */
static void update_shares(chain *c) {
  const int ages = c->stocks->r->ages;
  double squares = SHARE_DOF * square(SHARE_SD);
  double dof = SHARE_DOF;
  for (int k = 0; k < ages; k++) {
    const double centre = draw_regional_age(c, k);
    for (stock *s = c->stocks; s < common_stock(c); s++) {
      if (s->r->borrows_shares) {
        s->age_centre[k] = centre;
        squares += square(s->age[k] - centre) / rarity(s, k);
        dof++;
      }
    }
  }
  c->share_variance = squares / rchisq(dof);
  for (stock *s = c->stocks; s < common_stock(c); s++) {
    for (int k = 0; k < ages && s->r->borrows_shares; k++) {
      s->age_variance[k] = c->share_variance * rarity(s, k);
    }
  }
}

void update_region(chain *c) {
  stock *common = common_stock(c);
  for (int i = 0; i < c->count; i++) {
    stock *s = c->stocks + i;
    update_years(s, c->year_sd, YEAR_LOG_SPREAD);
    move_loading(c, i);
    if (!is_well_aged(s, 0, s->strength.broods - 1)) {
      carry_loading(c, i);
      move_shares(s);
    }
  }
  for (int y = 0; y < common->r->years; y++) {
    if (is_counted(common, y)) {
      update_common_year(common, y);
    }
  }
  update_years(common, YEAR_SD, YEAR_LOG_SD);
  move_likeness(c);
  update_year_sd(c);
  update_shares(c);
}
