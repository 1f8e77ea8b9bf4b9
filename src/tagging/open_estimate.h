/* What the open-population methods report for one term on one occasion. */
#ifndef SAIHO_TAGGING_OPEN_ESTIMATE_H
#define SAIHO_TAGGING_OPEN_ESTIMATE_H

#include "numerics/univariate.h"

#include <math.h>

/* Why an estimate is missing or doubtful. */
typedef enum {
  NOTE_NONE,
  NOTE_FIRST_OCCASION,
  NOTE_LAST_OCCASION,
  NOTE_NO_CATCH,
  NOTE_NO_RELEASE,
  NOTE_NEVER_RECAPTURED,
  NOTE_NO_MARKED,
  NOTE_ABOVE_ONE,
  NOTE_NEGATIVE,
  NOTE_BOUNDARY,
  NOTE_CONFOUNDED,
  NOTE_UNDETERMINED,
  NOTE_NOT_FISHED
} estimate_note;

/* NaN marks what cannot be estimated. */
typedef struct {
  double value;
  double variance;
  interval limits;
  estimate_note note;
} open_estimate;

static inline open_estimate no_estimate(estimate_note why) {
  return (open_estimate){NAN, NAN, {NAN, NAN}, why};
}

#endif
