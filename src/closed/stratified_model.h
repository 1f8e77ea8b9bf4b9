/* A run of fish past a trap, in strata of time: a hierarchical form of the
 * stratified Petersen estimate. vignette("methods") writes it out.
 *
 * The logit of the trap's efficiency and the log of the rate of passage are
 * each a latent series about a mixed model. The unmarked catch is Poisson. The
 * marks of each release divide among delays by a multinomial logit, which is a
 * third mixed model, and their recaptures are multinomial. */
#ifndef SAIHO_CLOSED_STRATIFIED_MODEL_H
#define SAIHO_CLOSED_STRATIFIED_MODEL_H

#include "inference/hamiltonian.h"
#include "inference/latent_series.h"
#include "inference/mixed_model.h"

/* All but `own_share` depend on the parameters. */
typedef struct {
  int own_share; /* the place of that parameter, if it was partly fished */
  double efficiency;
  double share; /* of its fish, that passed while the trap ran */
  double catch; /* expected of the unmarked */
} stratum;

enum { BEFORE_STRATA, WITHIN_STRATA, AFTER_STRATA };

typedef struct {
  int strata;
  const double *unmarked; /* 0 where the trap did not run */
  const double *fished;   /* the share of the stratum for which it did */
  const double *duration;
  /* Each release has a cell for each delay in turn. */
  int releases;
  int delays;
  const double *marked;
  const int *side;          /* where each cell lies: one of the above */
  const int *arrival;       /* its stratum, or any if it lies outside them */
  const double *exposure;   /* the share of its marks that met a running trap */
  const double *recaptured; /* of each cell */
  mixed_model capture;      /* these two have a row for each stratum */
  mixed_model abundance;
  mixed_model travel; /* and this for each cell */
  /* The rest is set by prepare_stratified(). */
  latent_series logit;
  latent_series log_rate;
  stratum *each;
  double *arriving; /* the share of its release that is in each cell */
} stratified_model;

/* The posterior, which points to `m`, and where to `start` its chain. Memory
 * comes from R_alloc(). */
posterior prepare_stratified(stratified_model *m, const double **start);

/* Sets all that depends on the parameters. */
void set_stratified(const stratified_model *m, const double *theta);

/* After that, the chance that a mark of the cell's release is recaptured in
 * that cell. */
double cell_chance(const stratified_model *m, int cell);

#endif
