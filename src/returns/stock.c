#include "returns/stock.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <Rmath.h>

/* The degrees of freedom of the belief in each age's variance. */
#define AGE_DOF 10

/* A year has failed if it is under this fraction of each of the two years
 * before it and after. */
#define FAILED 0.01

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

/* Rare ages vary more, in proportion, than the main one. */
double rarity(const stock *s, int age) {
  const river *r = s->r;
  return age == r->main_age
             ? s->priors->main_scatter
             : sqrt(r->shares[r->main_age] / fmax(r->shares[age], 0.01));
}

/* The shares given are means, which lie above the medians. */
static double guessed_age(const stock *s, int age) {
  return log(fmax(s->r->shares[age], 1e-4)) -
         square(s->priors->scatter_sd) * rarity(s, age) / 2;
}

/* The start ---------------------------------------------------------------- */

/* Half a fish stands in for none, which has no log. If the returns are in
 * thousands or in weight, half the least of them does. */
static double log_return(const river *r, int year) {
  double none = 0.5;
  for (int y = 0; y < r->years; y++) {
    none = r->returns[y] > 0 ? fmin(none, r->returns[y] / 2) : none;
  }
  return log(fmax(none, r->returns[year]));
}

static year_state **new_years(const river *r) {
  const size_t count = (size_t)r->years;
  year_state *states = (year_state *)R_alloc(count, sizeof(year_state));
  year_state **years = (year_state **)R_alloc(count, sizeof(year_state *));
  for (int y = 0; y < r->years; y++) {
    years[y] = is_known(r, y) && !has_failed(r, y) ? states + y : NULL;
  }
  return years;
}

/* With the usual shares in every year. */
static void start_years(stock *s, double typical) {
  double total = 0;
  for (int k = 0; k < s->r->ages; k++) {
    total += exp(s->age[k]);
  }
  for (int y = 0; y < s->r->years; y++) {
    s->year_spread[y] = 1;
    if (is_counted(s, y)) {
      const double scatter = log_return(s->r, y) - log(total) - typical;
      s->now[y]->effect = 0;
      for (int k = 0; k < s->r->ages; k++) {
        s->now[y]->share[k] = exp(s->age[k]) / total;
        s->now[y]->scatter[k] = scatter;
      }
    }
  }
}

stock start_stock(const river *r, const returns_priors *priors,
                  double variance_scale) {
  stock s = {.r = r,
             .priors = priors,
             .now = new_years(r),
             .next = new_years(r),
             .step = new_reals((size_t)r->years * (size_t)r->ages),
             .scatter_variance = variance_scale * square(priors->scatter_sd),
             .year_spread = new_reals((size_t)r->years)};
  for (int k = 0; k < r->ages; k++) {
    s.age[k] = s.age_centre[k] = guessed_age(&s, k);
    s.age_variance[k] = square(priors->share_sd);
    s.precision[k] = 1 / (s.scatter_variance * rarity(&s, k));
    s.all_precision += s.precision[k];
  }
  double typical = 0;
  for (int y = 0, counted = 0; y < r->years; y++) {
    typical += is_counted(&s, y) ? (log_return(r, y) - typical) / ++counted : 0;
  }
  start_years(&s, typical);
  s.strength = start_strengths(r, typical,
                               variance_scale * square(priors->innovation_sd));
  return s;
}

/* Strengths and ages ------------------------------------------------------- */

void update_strengths(stock *s) {
  const river *r = s->r;
  for (int b = 0; b < s->strength.broods; b++) {
    const double now = s->strength.value[b];
    normal_conditional n = strength_given_others(&s->strength, b);
    for (int k = 0, y = year_of(r, b, 0); k < r->ages; k++, y++) {
      if (is_counted(s, y)) {
        observe(&n, s->now[y]->scatter[k] + now, 1, s->precision[k]);
      }
    }
    s->strength.value[b] = draw_normal(n);
    for (int k = 0, y = year_of(r, b, 0); k < r->ages; k++, y++) {
      if (is_counted(s, y)) {
        s->now[y]->scatter[k] -= s->strength.value[b] - now;
      }
    }
  }
}

static void update_precision(stock *s, int age) {
  double squares = AGE_DOF * s->scatter_variance * rarity(s, age);
  double dof = AGE_DOF;
  for (int y = 0; y < s->r->years; y++) {
    if (is_counted(s, y)) {
      squares += square(s->now[y]->scatter[age]);
      dof++;
    }
  }
  s->precision[age] = rchisq(dof) / squares;
}

static void update_age(stock *s, int age) {
  const double now = s->age[age];
  normal_conditional n = normal_prior(s->age_centre[age], s->age_variance[age]);
  for (int y = 0; y < s->r->years; y++) {
    if (is_counted(s, y)) {
      observe(&n, s->now[y]->scatter[age] + now, 1, s->precision[age]);
    }
  }
  s->age[age] = draw_normal(n);
  for (int y = 0; y < s->r->years; y++) {
    if (is_counted(s, y)) {
      s->now[y]->scatter[age] -= s->age[age] - now;
    }
  }
}

void update_ages(stock *s, variance_prior prior) {
  const double shape = prior.dof / 2;
  double rate = shape / prior.scale;
  s->all_precision = 0;
  for (int k = 0; k < s->r->ages; k++) {
    update_precision(s, k);
    if (!is_common(s)) {
      update_age(s, k);
    }
    s->all_precision += s->precision[k];
    rate += AGE_DOF * rarity(s, k) * s->precision[k] / 2;
  }
  const double drawn = rgamma(shape + s->r->ages * AGE_DOF / 2.0, 1 / rate);
  if (drawn >= s->priors->least_scatter * prior.scale) {
    s->scatter_variance = drawn;
  }
}

double scatter_prior(const stock *s, variance_prior prior) {
  const double shape = prior.dof / 2;
  const double least = s->priors->least_scatter;
  return s->scatter_variance < least * prior.scale
             ? -INFINITY
             : dgamma(s->scatter_variance, shape, prior.scale / shape, true) -
                   pgamma(least, shape, 1 / shape, false, true);
}

/* Years -------------------------------------------------------------------- */

/* A year's effect plus the weighted mean of its scatter. */
static double year_residual(const stock *s, int year) {
  double sum = 0;
  for (int k = 0; k < s->r->ages; k++) {
    sum += s->now[year]->scatter[k] * s->precision[k];
  }
  return s->now[year]->effect + sum / s->all_precision;
}

static double year_density(const stock *s, double year_variance) {
  double sum = 0;
  for (int y = 0; y < s->r->years; y++) {
    if (is_counted(s, y)) {
      const double variance =
          year_variance * s->year_spread[y] + 1 / s->all_precision;
      sum -= (log(variance) + square(year_residual(s, y)) / variance) / 2;
    }
  }
  return sum;
}

/* With the effects integrated out, since small ones would hold it small. */
static void update_year_variance(stock *s, double typical_sd, double log_sd) {
  const double tried[] = {s->year_variance,
                          s->year_variance * exp(random_step(1))};
  double density[2];
  for (int j = 0; j < 2; j++) {
    density[j] = dnorm(log(tried[j]) / 2, log(typical_sd), log_sd, true) +
                 year_density(s, tried[j]);
  }
  s->year_variance = tried[metropolis_accepts(density[1] - density[0])];
}

void update_years(stock *s, double typical_sd, double log_sd) {
  update_year_variance(s, typical_sd, log_sd);
  for (int y = 0; y < s->r->years; y++) {
    if (is_counted(s, y)) {
      year_state *state = s->now[y];
      normal_conditional n =
          normal_prior(0, s->year_variance * s->year_spread[y]);
      observe(&n, year_residual(s, y), 1, s->all_precision);
      const double change = draw_normal(n) - state->effect;
      state->effect += change;
      for (int k = 0; k < s->r->ages; k++) {
        state->scatter[k] -= change;
      }
      s->year_spread[y] =
          (YEAR_DOF + square(state->effect) / s->year_variance) /
          rchisq(YEAR_DOF + 1);
    }
  }
}
