#include "inference/design.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

static const double *row_of(const rate_model *rate, int level, int column) {
  return rate->design + (size_t)column * (size_t)rate->levels + level;
}

static double predictor(const rate_model *rate, int level,
                        const double *theta) {
  if (!rate->design) {
    return theta[rate->first + level];
  }
  double sum = 0;
  for (int j = 0; j < rate->columns; j++) {
    sum += *row_of(rate, level, j) * theta[rate->first + j];
  }
  return sum;
}

sample rate_at(const rate_model *rate, int level, const double *theta) {
  const double x = predictor(rate, level, theta);
  if (!rate->design) {
    return (sample){x, 1};
  }
  const double odds = exp(-fabs(x));
  const double greater = 1 / (1 + odds);
  return (sample){x < 0 ? odds * greater : greater, odds * greater * greater};
}

void add_design_row(const rate_model *rate, int level, double weight,
                    double *gradient) {
  if (!rate->design) {
    gradient[rate->first + level] += weight;
    return;
  }
  for (int j = 0; weight != 0 && j < rate->columns; j++) {
    gradient[rate->first + j] += weight * *row_of(rate, level, j);
  }
}

void set_rate_bounds(const rate_model *rate, double *lower, double *upper) {
  for (int j = rate->first; j < rate->first + rate->columns; j++) {
    lower[j] = rate->design ? -INFINITY : 0;
    upper[j] = rate->design ? INFINITY : 1;
  }
}

/* With a design, this is the least-squares way. */
void set_every_level(const rate_model *rate, double value, double *theta) {
  for (int j = rate->first; j < rate->first + rate->columns; j++) {
    theta[j] = rate->design ? 0 : value;
  }
  const double share = log(value / (1 - value)) / rate->levels;
  for (int level = 0; rate->design && level < rate->levels; level++) {
    add_design_row(rate, level, share, theta);
  }
}

typedef struct {
  const rate_model *rate;
  int level;
} one_level;

static double level_predictor(const double *theta, double *gradient,
                              const void *context) {
  const one_level *at = context;
  if (gradient) {
    memset(gradient, 0, (size_t)at->rate->size * sizeof(double));
    add_design_row(at->rate, at->level, 1, gradient);
  }
  return predictor(at->rate, at->level, theta);
}

estimand level_estimand(const rate_model *rate, int level) {
  one_level *at = (one_level *)R_alloc(1, sizeof(one_level));
  *at = (one_level){rate, level};
  return rate->design ? logit_probability(level_predictor, at)
                      : probability(level_predictor, at, false);
}

double irregular(int k) {
  return sin(1.0 + (double)k * k);
}
