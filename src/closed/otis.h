/* The fit of an otis_model. */
#ifndef SAIHO_CLOSED_OTIS_H
#define SAIHO_CLOSED_OTIS_H

#include "closed/otis_likelihood.h"
#include "inference/dispersion.h"
#include "inference/likelihood.h"

typedef struct {
  estimate N;
  fit_test test;
  double log_likelihood;
  int parameters;
  bool converged;
  double sd;      /* of the logits between fish, or NaN */
  double first_p; /* these two for the behavioural model, or NaN */
  double later_p;
} otis_fit;

/* Takes any counts, however weak. With `classes` it tests the frequencies of
 * capture, and overwrites the `expected` fish caught once, twice and so on.
 * Otherwise it takes the unmarked catch of each occasion and then, from the
 * second, the marked. Memory comes from R_alloc(). */
otis_fit fit_otis(const otis_model *m, double level, double *expected,
                  progress reporter);

#endif
