/* What a Monte Carlo plan asks of each family: to simulate a survey and fit it.
 */
#ifndef SAIHO_INFERENCE_MONTE_CARLO_H
#define SAIHO_INFERENCE_MONTE_CARLO_H

#include "numerics/univariate.h"

/* One estimate beside the truth. NaN marks what could not be estimated. */
typedef struct {
  double truth;
  double estimate;
  double variance;
  interval limits;
} replicate_estimate;

/* Unequal catchability is two equal classes of fish, one shy and one bold. */
enum { FISH_CLASSES = 2 };

/* One class's value of a chance or rate that cannot pass `most`. The classes
 * average to `mean`, and `cv`, from 0 to 1, is their coefficient of variation
 * wherever the ceiling allows it. */
double class_value(int fish_class, double mean, double cv, double most);

/* Its share of a whole number of fish. With no variation all are in the first.
 */
double class_size(int fish_class, double fish, double cv);

#endif
