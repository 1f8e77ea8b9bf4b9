/* The depletion of a stock by a season of fishing. vignette("methods") writes
 * the model out.
 *
 * The catch of each step is taken at its middle, and natural deaths go on all
 * the time. Recruits arrive in pulses. The index, log(catch / effort), is log q
 * plus the log of the stock when half of that catch has been taken. Its errors
 * are normal and AR(1). Seasons in one model share those errors' variance and
 * correlation, the rate M, and a linear model for log q. */
#ifndef SAIHO_DEPLETION_SEASON_MODEL_H
#define SAIHO_DEPLETION_SEASON_MODEL_H

#include "inference/autoregression.h"
#include "numerics/objective.h"

/* Times count from the start of the season's first step, and ascend. */
typedef struct {
  int steps;
  double step; /* the length of one */
  const double *time;
  const double *caught; /* some are above zero */
  const double *effort; /* NaN where there is no index */
  const double *index;  /* some are known */
  int pulses;
  const double *pulse_time; /* after the first step, and by the last */
  /* The rest is set by prepare_seasons(). */
  int place;     /* among the seasons */
  int first;     /* of its parameters */
  int first_row; /* among the indices known, of all seasons */
  int rows;
  int *step_of; /* each of those rows */
  int opening;  /* the steps before any pulse */
  double total; /* of the catch */
  double largest;
} season;

/* The parameters are M times the `duration`; the effects on log q; and for each
 * season, the log of its stock at the last step before any pulse, and then
 * log(1 + pulse) for each. Those last are in units of its total catch. */
enum { TOTAL_LOSS, FIRST_EFFECT };

/* The bounds of those logs. The upper one is well past UNBOUNDED_RATIO. */
#define MOST_LOG_STOCK 13

/* Of M times the duration: hardly a fish would live through the season. */
#define MOST_LOSS 20

typedef struct {
  int count;
  season *seasons;
  int columns;
  const double *design; /* of log q, by seasons; it spans a constant */
  double mortality;     /* NaN to estimate it */
  /* The rest is set by prepare_seasons(). */
  int size;
  double duration;   /* of the longest season */
  double log_unit;   /* of q, which makes the effects of order one */
  ar1_errors errors; /* the caller sets their correlation and variance */
  double variance;
  double *path; /* scratch */
  double *residual;
} season_model;

/* Memory, here and below, comes from R_alloc(). */
void prepare_seasons(season_model *m);

double mortality_at(const season_model *m, const double *theta);

/* These three add `weight` times their gradient to `gradient`, unless it is
 * NULL. */
double log_catchability(const season_model *m, const season *s,
                        const double *theta, double weight, double *gradient);
double initial_stock(const season_model *m, const season *s,
                     const double *theta, double weight, double *gradient);
double recruits(const season *s, int pulse, const double *theta, double weight,
                double *gradient);

/* Follows a season's stock, for the next two functions. They add to `gradient`
 * in the same way, and give the stock at the middle of a step and at its end.
 * The second can be slightly below zero. */
void follow_stock(const season_model *m, const season *s, const double *theta);
double stock_fished(const season_model *m, const season *s, int step,
                    double weight, double *gradient);
double stock_left(const season_model *m, const season *s, const double *theta,
                  int step, double weight, double *gradient);

/* After follow_stock(), the error of the index in one of its `rows`. */
double index_error(const season_model *m, const season *s, const double *theta,
                   int row, double weight, double *gradient);

/* Half the whitened sum of squares, over the variance. It points to `m`. */
objective season_likelihood(const season_model *m);

/* Overwrites the seasons' own parameters. Each has that log of stock before its
 * first pulse, and each pulse makes up for the catch until the next. */
void set_stocks(const season_model *m, double log_stock, double *theta);

/* The model, as linear about `theta`. */
linear_model linearise_seasons(const season_model *m, const double *theta);

#endif
