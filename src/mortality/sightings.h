/* Estimates from repeated counts of one release (Hasegawa and Takagi 1999). At
 * time t each fish released is seen with the chance alpha * exp(-M t). */
#ifndef SAIHO_MORTALITY_SIGHTINGS_H
#define SAIHO_MORTALITY_SIGHTINGS_H

#include "mortality/decay.h"
#include "mortality/sightings_methods.h"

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

#endif
