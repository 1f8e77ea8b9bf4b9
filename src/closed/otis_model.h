/* The likelihoods of a closed population with individual marks: the models M0,
 * Mt, Mb and logit-normal Mth of Otis and others, and Chao's lower bound as a
 * log-linear model.
 *
 * Each is the multinomial likelihood of the histories, with N continuous. The
 * first parameter is log(1 + the fish never caught). */
#ifndef SAIHO_CLOSED_OTIS_MODEL_H
#define SAIHO_CLOSED_OTIS_MODEL_H

#include "inference/redundancy.h"

/* What follows that first parameter in each:
 *
 * HETEROGENEOUS  a logit for each occasion, and the variance between fish
 * CHAO           a log odds for each occasion, and second differences from 3
 * captures up TIME           a logit for each occasion CONSTANT       one logit
 * BEHAVIOUR      the logits of first capture and of recapture */
typedef enum {
  OTIS_HETEROGENEOUS,
  OTIS_CHAO,
  OTIS_TIME,
  OTIS_CONSTANT,
  OTIS_BEHAVIOUR
} otis_kind;

typedef struct {
  otis_kind kind;
  bool by_occasion; /* whether each has a logit of its own */
  /* Times the variance between fish, this is minus the log of a half-normal
   * prior on their standard deviation. Zero for all but HETEROGENEOUS. */
  double penalty;
  int occasions;
  const double *caught; /* these three by occasion */
  const double *unmarked;
  const double *removed; /* on capture; none for Chao's, but on the last */
  /* Fish by their captures, and by the occasions until they were removed or the
   * study ended. The first two kinds need these. */
  int classes;
  const int *captures;
  const int *exposure;
  const double *fish;
} otis_model;

double fish_seen(const otis_model *m);

int otis_size(const otis_model *m);

int logit_count(const otis_model *m);

/* Which logit applies to a fish on an occasion. */
static inline int logit_of(const otis_model *m, int occasion, bool marked) {
  return m->kind == OTIS_BEHAVIOUR ? marked : (m->by_occasion ? occasion : 0);
}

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
