/* Estimates from repeated counts of one release (Hasegawa and Takagi 1999). At
 * time t each fish released is seen with the chance alpha * exp(-M t). */
#ifndef SAIHO_MORTALITY_SIGHTINGS_H
#define SAIHO_MORTALITY_SIGHTINGS_H

#include "mortality/decay.h"

#include <math.h>

typedef struct {
  int surveys;
  const double *count; /* from 0 to `released` */
  const double *time;
  double released;
  bool counts; /* whole fish, as opposed to means of several counts */
} sighting_series;

typedef enum {
  SIGHTINGS_PARTIAL,
  SIGHTINGS_ML,
  SIGHTINGS_LOGLINEAR
} sighting_method;

typedef struct {
  sighting_method method;
  dispersion_request scaling;
  double level;
} sighting_options;

enum { TERM_LOSS = DECAY_LOSS, TERM_ALPHA = DECAY_SECOND };

/* Takes any series, however weak, and overwrites the `expected` counts. The
 * result points to `s`, and its theta is {M, alpha}. Memory comes from
 * R_alloc(). */
decay_fit fit_sightings(const sighting_series *s,
                        const sighting_options *options, double *expected);

/* The joint region of M and alpha, for a fit that `has_region`. */
region_outline sightings_region(const decay_fit *fit, pair_request request);

/* The rest serves fit_sightings(), and needs a fish seen and two times. */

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
