/* The stock of a season through time, and its future under a given effort.
 *
 * A forecast is the mean, given the last error of the index. Its limits are
 * those of the profile likelihood, with the variance of the errors to come
 * added on the log scale. No more recruits arrive. */
#ifndef SAIHO_DEPLETION_SEASON_FORECAST_H
#define SAIHO_DEPLETION_SEASON_FORECAST_H

#include "depletion/season_fit.h"

/* Steps after the season's last, in order. */
typedef struct {
  int steps;
  const double *time;
  const double *effort;
} fishing_plan;

typedef struct {
  const season_solution *solution;
  const season *s;
  double threshold; /* in the deviance */
  estimate initial; /* only whether its value and limit are infinite is used */
} season_outlook;

/* Memory, here and below, comes from R_alloc(). No result has a variance. */
season_outlook new_outlook(const season_solution *solution, const season *s,
                           double level);

/* At the end of one of the season's own steps. */
estimate past_stock(const season_outlook *o, int step);

/* In the last step of a plan, and at its end. */
estimate future_catch(const season_outlook *o, fishing_plan plan);
estimate future_stock(const season_outlook *o, fishing_plan plan);

/* The number of the first step to come that ends with no more than `target`
 * left, if each has that effort. It is 0 if no more is left now, and infinite
 * if it lies beyond MOST_FUTURE_STEPS. */
enum { MOST_FUTURE_STEPS = 5000 };
estimate closing_step(const season_outlook *o, double target, double effort);

/* Overwrites `caught` with a new season at the estimates and the same efforts.
 * A step with no index keeps its catch. Uses R's random numbers. */
void simulate_season(const season_solution *solution, const season *s,
                     double *caught);

#endif
