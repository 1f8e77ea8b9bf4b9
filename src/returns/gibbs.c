#include "returns/gibbs.h"

#include "numerics/multinomial.h"
#include "returns/moves.h"

#include <R_ext/Memory.h>
#include <Rmath.h>

static int stock_count(const chain *c) {
  return c->count + (c->count > 1);
}

chain start_chain(const region *g, const returns_priors *priors,
                  double variance_scale) {
  chain c = {.count = g->count};
  const size_t stocks = (size_t)stock_count(&c);
  c.stocks = (stock *)R_alloc(stocks, sizeof(stock));
  c.patterns = (brood_pattern *)R_alloc(stocks, sizeof(brood_pattern));
  for (int i = 0; i < c.count; i++) {
    c.stocks[i] = start_stock(g->rivers + i, priors, variance_scale);
    c.patterns[i] = start_pattern(c.stocks + i);
  }
  if (c.count > 1) {
    start_region(&c, variance_scale);
  }
  return c;
}

static void sweep_stock(stock *s, brood_pattern *pattern, stock_priors priors) {
  move_ages(s);
  move_broods(s, sqrt(priors.scales.strength));
  if (s->priors->has_patterns) {
    move_pattern(pattern, s, priors.scales);
  }
  update_innovations(&s->strength, priors.innovations);
  update_strengths(s);
  update_ages(s, priors.scatter);
  if (!is_common(s)) {
    update_level(&s->strength);
  }
  update_persistence(&s->strength);
}

void gibbs_sweep(chain *c) {
  for (int i = 0; i < stock_count(c); i++) {
    sweep_stock(c->stocks + i, c->patterns + i,
                priors_at(c, c->stocks[i].loading));
  }
  if (c->count > 1) {
    update_region(c);
  }
}

/* Draws of the fish -------------------------------------------------------- */

void forecast_chain(chain *c) {
  for (int i = 0; i < stock_count(c); i++) {
    forecast_broods(c->patterns + i, c->stocks + i,
                    priors_at(c, c->stocks[i].loading).scales);
  }
}

static bool has_brood(const river *r, int brood) {
  return brood >= 0 && brood < brood_count(r) + r->horizon;
}

static double draw_year_effect(const stock *s) {
  return s->year_variance > 0 ? sqrt(s->year_variance) * rt(YEAR_DOF) : 0;
}

/* Adds `loading` times a draw of a stock's own terms, less its ages. */
static void add_terms(const stock *s, int year, double loading,
                      double *log_fish) {
  const bool counted = is_counted(s, year);
  const double effect = counted ? s->now[year]->effect : draw_year_effect(s);
  for (int k = 0; k < s->r->ages; k++) {
    const int brood = brood_of(s->r, year, k);
    if (has_brood(s->r, brood)) {
      const double scatter = counted ? s->now[year]->scatter[k]
                                     : norm_rand() / sqrt(s->precision[k]);
      log_fish[k] += loading * (s->strength.value[brood] + effect + scatter);
    }
  }
}

/* The fish aged are what they are. The rest are a sample of the same run. */
static void scale_to_return(const river *r, int year, double *fish) {
  const double *aged = r->aged + (ptrdiff_t)year * r->ages;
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

void fish_of_year(const chain *c, int index, int year, double *fish) {
  const stock *s = c->stocks + index;
  const river *r = s->r;
  const bool counted = is_counted(s, year);
  double log_fish[MOST_AGES] = {0};
  if (!counted) {
    add_terms(s, year, 1, log_fish);
  }
  if (!counted && c->count > 1) {
    add_terms(common_stock(c), year + r->first_year, s->loading, log_fish);
  }
  for (int k = 0; k < r->ages; k++) {
    fish[k] = counted ? s->now[year]->share[k] : exp(s->age[k] + log_fish[k]);
  }
  if (is_known(r, year)) {
    scale_to_return(r, year, fish);
  }
}

double draw_weight(const chain *c, int index) {
  return pattern_weight(c->patterns + index) *
         (c->count > 1 ? pattern_weight(c->patterns + c->count) : 1);
}
