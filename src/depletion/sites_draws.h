/* Joint draws of the fish that each series of a sites_model missed, and of all
 * that the series share. */
#ifndef SAIHO_DEPLETION_SITES_DRAWS_H
#define SAIHO_DEPLETION_SITES_DRAWS_H

#include "depletion/sites_model.h"
#include "inference/progress.h"

/* All must start as zeros. The first seven have a row for each draw, and are in
 * column order. */
typedef struct {
  double *missed;  /* a column for each series: its unmarked fish */
  double *p;       /* likewise: the chance on its first pass */
  double *terms;   /* the parameter of each term of capture */
  double *effects; /* of each of their levels */
  double *sd;      /* between series, in logit chance */
  double *pass_sd;
  double *log_ratio;
  /* The rest are means over the draws. */
  double *expected;  /* the catch of each row */
  double *own_share; /* these two of each series, as in a split_fit */
  double *deviance;
  double *log_likelihood; /* the sum of theirs */
} sites_draws;

/* Uses R's random numbers. Memory comes from R_alloc(). */
void sample_sites(sites_model *m, sampling_plan plan, sites_draws out,
                  progress reporter);

#endif
