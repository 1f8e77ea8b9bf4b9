/* Baranov's catch equation for one release of tagged fish (Akamine's review,
 * section 2). The methods of Gulland (1955), Kulldorff (1961), Paulik (1963),
 * Tanaka (1967) and Kitahara et al. (1986), as it cites them, are all this one
 * likelihood. Its parameters are theta = {F, M}. */
#ifndef SAIHO_MORTALITY_BARANOV_H
#define SAIHO_MORTALITY_BARANOV_H

#include "inference/two_parameter.h"

/* The intervals follow each other from the release without a gap. In each, fish
 * are caught at the rate F * effort and otherwise lost at M * season. Only the
 * last can have an infinite width. */
typedef struct {
  int intervals;
  const double *width;
  const double *effort;
  const double *season;
  const double *count; /* NaN where recoveries were not observed */
  double released;     /* NaN if unknown: the total is then taken as given */
  double tagged; /* the share that survived tagging, times that reported */
  /* If the exact times are known: their sum, with effort and season all 1. The
   * intervals then serve only to test the fit. Otherwise NaN. */
  double time_sum;
  bool counts; /* whole fish, as opposed to weights */
} recovery_series;

static inline bool is_watched(const recovery_series *s, int i) {
  return s->count[i] >= 0 && s->effort[i] > 0;
}

double total_recovered(const recovery_series *s);

/* Whether effort and season keep one ratio from the first interval watched to
 * the last, so that the shape of the recoveries shows only Z. */
bool has_one_rate(const recovery_series *s);

/* The result points to `s`, which needs a recovery. Without `released` and with
 * one rate, F is left out and M stands for Z. */
pair_model recovery_model(const recovery_series *s);

/* Whether the existence condition (2.18, 2.27) holds. */
bool recoveries_decline(const recovery_series *s);

/* Overwrites `expected` with the recoveries in each interval, watched or not.
 */
void expect_recoveries(const recovery_series *s, const double *theta,
                       double *expected);

/* The F at which `released` fish would yield the total, given one rate Z. This
 * is equation 2.1. */
double fishing_for_total(const recovery_series *s, double Z);

/* What the model's value leaves out of minus the log-likelihood. */
double recovery_constant(const recovery_series *s);

typedef struct {
  double alive;     /* the share of the release */
  double recovered; /* so far, on the scale of expect_recoveries() */
  double caught;    /* so far, as a share of the release */
} cohort_state;

/* Beyond the last interval, its effort and season go on. */
cohort_state cohort_at(const recovery_series *s, const double *theta,
                       double time);

#endif
