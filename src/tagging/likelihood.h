/* The likelihood of an open population.
 *
 * Given their release, marked fish follow the Cormack-Jolly-Seber model. That
 * alone gives survival and capture, and losses on capture drop out. The full
 * model adds the unmarked fish: recruits are Poisson, so the unmarked catches
 * are too. With every rate free and no bound met, its estimates are Jolly's.
 *
 * Only each occasion's counts enter, so a value or gradient takes time in
 * proportion to the occasions, whatever the number of fish. */
#ifndef SAIHO_TAGGING_LIKELIHOOD_H
#define SAIHO_TAGGING_LIKELIHOOD_H

#include "numerics/newton.h"
#include "tagging/m_array.h"

/* How survival or capture comes from its share of the parameters. Occasions
 * that must have the same rate share a level. */
typedef struct {
  int levels;
  int columns;
  /* levels by columns, on the logit scale. If NULL, each level is a parameter
   * in [0, 1], and can end exactly on a bound. */
  const double *design;
  const int *level; /* from 0, for each occasion of each group */
} rate_model;

typedef enum { MARKED_ONLY, NO_RECRUITS, RECRUITS } unmarked_model;

/* The parameters are those of survival, those of capture and then, for the full
 * model, the fish that join just before each occasion, in `entry_unit`s. */
typedef struct {
  int occasions;
  int groups; /* one, for the full model */
  const occasion_counts *counts;
  rate_model survival;
  rate_model capture;
  /* For each occasion of each group, the power to which its level of survival
   * is raised to last until the next. */
  const double *duration;
  unmarked_model unmarked;
  int first_sample; /* the first occasion fished that is not only a release */
  /* Each occasion fished whose group skips the next, by its place in `counts`.
   * Survival until the group's next is then a product of several rates. */
  const int *skipping;
  int skips;
  double entry_unit;
  struct open_step *scratch;
} open_model;

/* The negative log-likelihood, with its bounds. The result points to `model`,
 * whose scratch it sets. Memory comes from R_alloc(). */
objective open_problem(open_model *model);

/* Where the parameters of capture, and the entries, begin. */
int first_capture(const open_model *model);
int first_entry(const open_model *model);

/* A level's rate, or its logit if it has a design. `theta` and `gradient`,
 * which may be NULL and is added to, begin at the rate's own parameters. */
double rate_predictor(const rate_model *rate, int level, const double *theta,
                      double *gradient);

/* Whether the unmarked catch on this occasion enters the likelihood. */
bool samples_unmarked(const open_model *model, int occasion);

/* Overwrites `chances`, and for the full model `unmarked_catch`, each with an
 * element for every occasion of every group. */
void open_expectations(const open_model *model, const double *theta,
                       occasion_chances *chances, double *unmarked_catch);

/* For the full model: overwrites the entries in `theta` with a start that suits
 * its rates, and sets the `entry_unit` to match. */
void start_entries(open_model *model, double *theta);

double total_catch(const open_model *model);

#endif
