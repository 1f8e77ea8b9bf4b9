/* Joint draws of the run and of the trap's efficiency in a stratified_model. */
#ifndef SAIHO_CLOSED_STRATIFIED_DRAWS_H
#define SAIHO_CLOSED_STRATIFIED_DRAWS_H

#include "closed/stratified_model.h"
#include "inference/progress.h"

/* All must start as zeros. The first four have a row for each draw, and are in
 * column order. */
typedef struct {
  double *missed; /* a column for each stratum: its unmarked fish not caught */
  double *p;      /* likewise: its efficiency */
  double *logit;  /* likewise: what the formula gives of that */
  double *shared; /* the shared parameters of the series of logits */
  /* The rest are means over the draws. */
  double *chance; /* of recapture, for each release */
  double *met;    /* the marks that met the running trap in each stratum */
} stratified_draws;

/* Uses R's random numbers. Memory comes from R_alloc(). */
void sample_stratified(stratified_model *m, sampling_plan plan,
                       stratified_draws out, progress reporter);

#endif
