/* The multinomial likelihood of the histories under a model of a closed
 * population, with N continuous, and the captures that it expects. */
#ifndef SAIHO_CLOSED_OTIS_LIKELIHOOD_H
#define SAIHO_CLOSED_OTIS_LIKELIHOOD_H

#include "closed/otis_model.h"

/* The negative log-likelihood plus any penalty, with its bounds. The result
 * points to `m`. Memory, here and below, comes from R_alloc(). */
objective otis_likelihood(const otis_model *m);

/* Parameters at which N is `times` the fish seen. */
void otis_start(const otis_model *m, double times, double *theta);

/* Overwrites three values for each occasion, in three runs: the fish expected
 * to be caught that many times, those expected to be caught first then, and the
 * chance of capture then of a marked fish. Chao's has the whole catch in the
 * second run, and no third. */
void expect_captures(const double *theta, double *values, const void *model);

#endif
