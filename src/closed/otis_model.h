/* The models of a closed population with individual marks: M0, Mt, Mb and
 * logit-normal Mth of Otis and others, and Chao's lower bound as a log-linear
 * model. The first parameter of each is log(1 + the fish never caught). */
#ifndef SAIHO_CLOSED_OTIS_MODEL_H
#define SAIHO_CLOSED_OTIS_MODEL_H

#include "inference/redundancy.h"

/* With what follows that first parameter. */
typedef enum {
  OTIS_HETEROGENEOUS, /* each occasion's logit, and the variance between fish */
  OTIS_CHAO,          /* each one's log odds, and the hinges of chao.c */
  OTIS_TIME,          /* each occasion's logit */
  OTIS_CONSTANT,      /* one logit */
  OTIS_BEHAVIOUR      /* the logits of first capture and of recapture */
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

#endif
