/* The log strengths of a stock's broods, and the updates of their prior:
 *
 *   strength[b] = mean + release_effect * released[b] + pattern[b] + excess[b].
 *
 * The excess is autoregressive with Student t innovations, which allow for a
 * bumper brood. The pattern is that of cycles and failures; see pattern.h. */
#ifndef SAIHO_RETURNS_STRENGTH_H
#define SAIHO_RETURNS_STRENGTH_H

#include "returns/returns.h"
#include "returns/updates.h"

/* The sampler holds `broods`, up to the youngest in next year's return. The
 * arrays have room for the later ones of a forecast. */
typedef struct {
  int broods;
  const double *released;
  double *value;
  double *pattern;
  double *weight; /* the precision of each innovation, relative to the usual */
  double typical; /* the centre of the mean's prior */
  double mean;
  double release_effect;
  double persistence;
  double variance; /* the square of the innovations' scale */
} brood_strengths;

/* Memory comes from R_alloc(). */
brood_strengths start_strengths(const river *r, double typical,
                                double variance);

/* The log density of the innovations that the broods from `first` to `last`
 * enter, with their weights integrated out. After a step that uses it,
 * update_innovations() must come before any other update here. */
double innovation_density(const brood_strengths *s, int first, int last);

/* The variance has a scaled inverse chi-square prior. */
void update_innovations(brood_strengths *s, variance_prior prior);

/* The log of that prior, less what does not depend on it. */
double innovation_prior(const brood_strengths *s, variance_prior prior);

/* What the other broods say of one brood's strength. */
normal_conditional strength_given_others(const brood_strengths *s, int brood);

/* Adds what the innovations say of x, where x times `direction` is to be taken
 * from the strengths. */
void observe_direction(const brood_strengths *s, const double *direction,
                       normal_conditional *x);

/* The mean and the effect of the release. */
void update_level(brood_strengths *s);

void update_persistence(brood_strengths *s);

/* Draws a later brood, whose pattern has been set, from the one before. */
void forecast_strength(brood_strengths *s, int brood);

#endif
