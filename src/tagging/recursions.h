/* The recursions over occasions behind an open_model. A quantity is built from
 * the values that project_group() sets. For its gradient, add its derivative in
 * each of those to the matching `d_` field, and call trace_group(). */
#ifndef SAIHO_TAGGING_RECURSIONS_H
#define SAIHO_TAGGING_RECURSIONS_H

#include "tagging/likelihood.h"

typedef struct open_step {
  double phi;
  double p;
  double chi;      /* the chance that a fish released now is not seen again */
  double unmarked; /* expected to be alive just before the catch */
  double d_phi;
  double d_p;
  double d_chi;
  double d_unmarked;
  double phi_slope; /* the derivative of each rate in its predictor */
  double p_slope;
  double spare; /* for the caller's own recursion */
} open_step;

/* Returns the model's scratch, with a step for each occasion. */
open_step *project_group(const open_model *m, int group, const double *theta);

/* Adds to `gradient`, and spoils the `d_` fields. */
void trace_group(const open_model *m, int group, open_step *s,
                 double *gradient);

/* What never happened may be impossible. */
static inline double per(double count, double chance) {
  return count > 0 ? count / chance : 0;
}

#endif
