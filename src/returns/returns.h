/* Sharing a river's yearly returns of salmon among the broods that they came
 * from (Akamine, Nose and Shimizu).
 *
 * Years count from the first with a return, and ages from the youngest. Broods
 * count from the one that is oldest in year 0, so there are years + ages - 1 of
 * them. Tables by brood or year and by age have the age varying fastest. */
#ifndef SAIHO_RETURNS_RETURNS_H
#define SAIHO_RETURNS_RETURNS_H

#include "inference/progress.h"
#include "numerics/univariate.h"

#include <math.h>
#include <stdbool.h>

/* From 0 to the oldest that R accepts. */
enum { MOST_AGES = 21 };

typedef struct {
  int years; /* at least one */
  int ages;
  int main_age;
  const double *returns;  /* NaN for a year that is missing */
  const double *aged;     /* by year and age; zeros for a year not aged */
  const double *shares;   /* by brood and age, each brood's adding to 1 */
  const double *outside;  /* by year, or NaN: see fit_banded() */
  const double *released; /* by brood, and `horizon` more: centred logs */
  int horizon;            /* the years to forecast, at least one */
  int first_year;         /* its year 0, counted from its region's */
  bool borrows_shares;    /* from its region, in place of `shares` */
} river;

/* Rivers with the same ages, shares and horizon. One begins in year 0. */
typedef struct {
  int count;
  const river *rivers;
} region;

static inline int brood_count(const river *r) {
  return r->years + r->ages - 1;
}

static inline int brood_of(const river *r, int year, int age) {
  return year - age + r->ages - 1;
}

static inline int year_of(const river *r, int brood, int age) {
  return brood + age - (r->ages - 1);
}

static inline bool is_known(const river *r, int year) {
  return year >= 0 && year < r->years && !isnan(r->returns[year]);
}

typedef struct {
  double value;
  double error;
  interval limits;
} fish_estimate;

enum { SYNCHRONIES = 2 };

/* The methods overwrite what they can estimate, and leave the rest as NaN. */
typedef struct {
  fish_estimate *brood;
  fish_estimate *year;      /* for one that is missing, failed, or to come */
  fish_estimate *synchrony; /* of broods and of ages, with its region */
  double *cells;            /* the fish by brood and age */
  double *check;            /* the worst split R-hat, or the condition number */
} river_fit;

/* Equations 2 and 3, for the broods that are of the main age in some year. It
 * needs every year. The fish of other broods are the year's `outside` or, where
 * that is NaN, their part by the paper's rule. Overwrites `inverse`, years by
 * years. Memory comes from R_alloc(). */
void fit_banded(const river *r, river_fit out, double *inverse);

/* The old rule: each return is the brood that is of the main age. */
void fit_lag(const river *r, river_fit out);

/* Equation 4, summing whatever years were aged. `errors` is the number of
 * standard errors from an estimate to its limits. */
void fit_composition(const river *r, double errors, river_fit out);

/* What the hierarchical model believes before it sees a river, on the log
 * scale. A fit keeps its own, so that it can always be run again. */
typedef struct {
  double share_sd;       /* of each age's usual share, about the one given */
  double scatter_sd;     /* the typical scatter of an age */
  double main_scatter;   /* the part of that variance that the main age has */
  double scatter_dof;    /* how firmly that typical scatter is believed */
  double least_scatter;  /* the least share of it that a river can have */
  double innovation_sd;  /* the typical scale of a brood's innovation */
  double innovation_dof; /* how firmly that is believed */
  bool has_patterns;     /* whether broods can cycle and fail */
  /* The sweeps for each draw grow fourfold, up to the most, while the worst
   * R-hat is above `settled`. */
  int least_thinning;
  int most_thinning;
  double settled;
} returns_priors;

/* Overwrites a fit for each river, all of which need a return above zero. Draws
 * on R's random numbers, whose state the caller holds, and may be interrupted.
 */
void fit_hierarchical(const region *g, const returns_priors *priors,
                      double level, const river_fit *out, progress reporter);

#endif
