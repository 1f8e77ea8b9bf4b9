/* How a set of probabilities comes from its share of a model's parameters. */
#ifndef SAIHO_INFERENCE_DESIGN_H
#define SAIHO_INFERENCE_DESIGN_H

#include "inference/estimand.h"

/* Data that must have the same probability share a level. */
typedef struct {
  int levels;
  int columns;
  /* levels by columns, on the logit scale; the columns are orthogonal, with a
   * mean square of one. If NULL, each level is a parameter in [0, 1], and can
   * end exactly on a bound. */
  const double *design;
  const int *level; /* from 0, for each datum */
  int first;        /* of its parameters, among the model's */
  int size;         /* of all the model's */
} rate_model;

/* A level's probability, and its derivative in its predictor. */
sample rate_at(const rate_model *rate, int level, const double *theta);

/* Adds that multiple of the predictor's gradient. */
void add_design_row(const rate_model *rate, int level, double weight,
                    double *gradient);

/* These two overwrite only the rate's own parameters. */
void set_rate_bounds(const rate_model *rate, double *lower, double *upper);
void set_every_level(const rate_model *rate, double value, double *theta);

/* The result points to `rate`. Memory comes from R_alloc(). */
estimand level_estimand(const rate_model *rate, int level);

/* From -1 to 1, with no pattern, and the same on every run. It serves to move
 * parameters off any coincidence. */
double irregular(int k);

#endif
