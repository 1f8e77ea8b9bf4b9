/* The quantities that an open_model reports, as functions of its parameters. */
#ifndef SAIHO_TAGGING_ESTIMANDS_H
#define SAIHO_TAGGING_ESTIMANDS_H

#include "numerics/univariate.h"
#include "tagging/unseen.h"

typedef enum { RATE, PRODUCT, MARKED, ABUNDANCE, ENTRIES } quantity_kind;

/* Each is profiled on a working scale: a rate on that of its predictor, and a
 * number of fish, less those known alive, as log(1 + number / unit). */
typedef struct {
  const open_model *model;
  int size; /* of the parameters */
  quantity_kind kind;
  const rate_model *rate;
  int first; /* parameter of that rate */
  int index; /* its level, the occasion, or where its product begins */
  double known;
  double unit;
  bool logit;
} quantity;

/* The estimates run: each level of survival, each level of capture, the
 * survival from each of the model's `skipping` occasions and then, for the full
 * model, M, N and the entries on each occasion in turn. */
int open_estimate_count(const open_model *model);

quantity nth_quantity(const open_model *m, int size, int k);

/* `context` is the quantity. Overwrites `gradient`, unless it is NULL. */
double working_value(const double *theta, double *gradient,
                     const void *context);

/* The top of its range. No more fish can be marked than were released. */
double most_of(const quantity *q);

/* The working values that stand for the ends of its range. */
interval walls_of(const quantity *q);

/* What a working value stands for, and its derivative: zero on a wall. */
sample natural_value(const quantity *q, double working);

/* Its inverse, for a value strictly inside the quantity's range. */
double working_for(const quantity *q, double natural);

static inline bool is_chance(const quantity *q) {
  return q->kind == RATE || q->kind == PRODUCT;
}

/* For M and N. */
unseen_stock stock_of(const quantity *q);

#endif
