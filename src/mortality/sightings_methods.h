/* The likelihood of a series of sightings, and two estimates of M and alpha
 * that do not maximise it. Each needs a fish seen, and two different times. */
#ifndef SAIHO_MORTALITY_SIGHTINGS_METHODS_H
#define SAIHO_MORTALITY_SIGHTINGS_METHODS_H

#include "inference/two_parameter.h"

#include <math.h>

typedef struct {
  int surveys;
  const double *count; /* from 0 to `released` */
  const double *time;
  double released;
  bool counts; /* whole fish, as opposed to means of several counts */
} sighting_series;

/* The result points to `s`. */
pair_model sighting_model(const sighting_series *s);

/* Each overwrites theta, or returns false if its estimate does not exist or has
 * alpha at 1 or more. */
bool solve_partial(const sighting_series *s, double *theta);
bool solve_log_line(const sighting_series *s, double *theta);

static inline double sighting_chance(const double *theta, double time) {
  return theta[1] * exp(-theta[0] * time);
}

#endif
