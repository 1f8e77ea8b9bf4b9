/* Closed populations seen in one binomial sample, or marked and recaptured: the
 * estimators of Petersen, Schnabel, and Schumacher and Eschmeyer. */
#ifndef SAIHO_CLOSED_CLOSED_H
#define SAIHO_CLOSED_CLOSED_H

#include "inference/dispersion.h"
#include "inference/estimate.h"

/* Limits are equal-tailed. */
typedef enum { CLOSED_EXACT, CLOSED_NORMAL, CLOSED_BAYES } closed_interval;

typedef struct {
  closed_interval kind;
  double level;
} closed_request;

/* A tail probability of the data, which either rises with N or falls. */
typedef double (*tail_function)(double N, bool rising, const void *data);

typedef struct {
  tail_function chance;
  const void *data;
  double tail;
  bool upper;
} tail_test;

/* The first whole N from `least` that the rising tail does not reject or, for
 * an `upper` limit, that the falling tail does. */
double first_past(tail_test test, double least);

/* Extraction (Akamine, section 1): one binomial catch, with the other parameter
 * known. They need 0 < p <= 1, and N >= caught with N > 0. */
estimate extract_abundance(double caught, double p, closed_request request);
estimate extract_chance(double caught, double N, closed_request request);

typedef enum {
  PETERSEN_CHAPMAN,
  PETERSEN_PLAIN,
  PETERSEN_BAILEY
} petersen_method;

/* A sample of a population with `marked` fish at large. */
typedef struct {
  double marked;
  double caught;
  double recaptured; /* at most the lesser of those */
} marked_sample;

/* Takes exact or Bayesian limits. Nothing lies below the distinct fish seen. */
estimate fit_petersen(marked_sample s, petersen_method method,
                      closed_request request);

/* Random recaptures for that sample of a finite, whole N. The caller holds R's
 * random number state. */
double draw_recaptures(marked_sample s, double N);

typedef enum {
  SCHNABEL_CHAPMAN,
  SCHNABEL_PLAIN,
  SCHNABEL_SCHUMACHER
} schnabel_method;

typedef struct {
  const marked_sample *samples; /* each with fish marked and fish caught */
  int count;
  double seen; /* the least that N can be */
} marked_series;

typedef struct {
  estimate N;
  fit_test test;
  double dof; /* of the variance: infinite unless it is the regression's */
} schnabel_fit;

schnabel_fit fit_schnabel(const marked_series *s, schnabel_method method,
                          double level);

#endif
