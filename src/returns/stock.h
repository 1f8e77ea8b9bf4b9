/* A stock's fish by year and age in the hierarchical model, and the updates of
 * its parameters that leave those fish as they are.
 *
 * The log of the fish of brood b that return at age k, in year y, is
 *
 *   strength[b] + age[k] + effect[y] + scatter,
 *
 * and each year's fish add to its return exactly. The scatter makes the shares
 * vary between broods. Fish aged are a multinomial sample of their year.
 *
 * A stock is a river, or what the rivers of a region have in common; see
 * region.h. A river alone has no year effects, as its totals could not tell
 * them from its broods.
 *
 * A lone year of next to no returns is taken for a failure of that year, such
 * as a lost weir. It says nothing of the strength of its broods. */
#ifndef SAIHO_RETURNS_STOCK_H
#define SAIHO_RETURNS_STOCK_H

#include "returns/strength.h"

#include <stddef.h>

/* Year effects are Student's t, which allows for a count that went wrong. */
#define YEAR_DOF 4

typedef struct {
  double effect;
  double share[MOST_AGES]; /* of the year's fish */
  double scatter[MOST_AGES];
} year_state;

typedef struct stock {
  const river *r;
  const returns_priors *priors;
  brood_strengths strength;
  year_state **now;  /* by year: NULL if it says nothing of its broods */
  year_state **next; /* likewise, as proposed */
  double *step;      /* by year and age: what is proposed for the log fish */
  double age[MOST_AGES];
  double age_centre[MOST_AGES]; /* the mean and variance of its prior */
  double age_variance[MOST_AGES];
  double precision[MOST_AGES]; /* of each age's scatter */
  double all_precision;        /* their sum */
  double scatter_variance;     /* what their inverses are drawn around */
  double year_variance;
  double *year_spread; /* each year's variance, relative to that */
  /* The rest are zero for a river alone. */
  double loading;
  const double *information; /* by year: what fish aged say of the main age */
  struct stock *members;     /* the rivers of a common stock */
  int member_count;
} stock;

static inline bool is_counted(const stock *s, int year) {
  return year >= 0 && year < s->r->years && s->now[year] != NULL;
}

static inline bool is_common(const stock *s) {
  return s->member_count > 0;
}

bool has_failed(const river *r, int year);

/* The variance of an age's scatter, relative to the stock's. */
double rarity(const stock *s, int age);

/* `variance_scale` scales the variances at the start. Memory comes from
 * R_alloc(). */
stock start_stock(const river *r, const returns_priors *priors,
                  double variance_scale);

void update_strengths(stock *s);

/* The ages of a river, and the variances of any stock's scatter. Its
 * `scatter_variance` has a scaled chi-square prior. */
void update_ages(stock *s, variance_prior prior);

/* The log of that prior. */
double scatter_prior(const stock *s, variance_prior prior);

/* The year effects, whose scale has a log-normal prior about `typical_sd`. */
void update_years(stock *s, double typical_sd, double log_sd);

#endif
