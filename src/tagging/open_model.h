/* The model of an open population, and the recursions over its occasions.
 *
 * A quantity is built from the values that project_group() sets. Its gradient
 * comes by reverse-mode differentiation: add its derivative in each of those
 * values to the matching `d_` field, and call trace_group(). */
#ifndef SAIHO_TAGGING_OPEN_MODEL_H
#define SAIHO_TAGGING_OPEN_MODEL_H

#include "inference/design.h"
#include "tagging/m_array.h"

typedef struct {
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

/* NaN for a rate that is to be estimated. */
typedef struct {
  double phi;
  double p;
} known_rates;

/* A level of a rate. Many fish or occasions can share one, so it is found once
 * for them all. */
typedef struct {
  sample rate;   /* as rate_at() gives it */
  double weight; /* the derivative of a quantity in its predictor */
} level_value;

typedef enum { MARKED_ONLY, NO_RECRUITS, RECRUITS } unmarked_model;

/* The parameters are those of survival, those of capture and then, for the full
 * model, the fish that join just before each occasion, in `entry_unit`s. */
typedef struct {
  int occasions;
  /* One, for the full model. With traits, each fish is a group too, after the
   * real ones. Those then have no counts, and stand for a typical fish. */
  int groups;
  int real_groups;
  const occasion_counts *counts; /* these three by occasion and group */
  /* The power to which a level of survival is raised to last until the next
   * occasion. */
  const double *duration;
  const known_rates *known;
  rate_model survival;
  rate_model capture;
  unmarked_model unmarked;
  int first_sample; /* the first occasion fished that is not only a release */
  double entry_unit;
  open_step *scratch;     /* for each occasion */
  level_value *survivals; /* scratch, for each level */
  level_value *captures;
} open_model;

/* Where the parameters of capture, and the entries, begin. */
static inline int first_capture(const open_model *m) {
  return m->survival.columns;
}

static inline int first_entry(const open_model *m) {
  return first_capture(m) + m->capture.columns;
}

/* For one of the parameters before the entries. */
static inline bool is_logit(const open_model *m, int j) {
  return (j < first_capture(m) ? m->survival : m->capture).design != NULL;
}

static inline int parameter_count(const open_model *m) {
  return first_entry(m) + (m->unmarked == MARKED_ONLY ? 0 : m->occasions);
}

/* Whether the unmarked catch on this occasion enters the likelihood. */
bool samples_unmarked(const open_model *m, int occasion);

/* Whether unmarked fish can join just before it. */
bool can_join(const open_model *m, int occasion);

double total_catch(const open_model *m);

/* Zeroes `gradient`, unless it is NULL. */
void clear_gradient(const open_model *m, double *gradient);

/* Returns the model's scratch, with a step for each occasion. */
open_step *project_group(const open_model *m, int group, const double *theta);

/* Adds to `gradient`, and spoils the `d_` fields. */
void trace_group(const open_model *m, int group, open_step *s,
                 double *gradient);

/* The same two in halves, for a quantity of many groups. The first and the last
 * are called once, and the others for each group. */
void project_levels(const open_model *m, const double *theta);
open_step *project_steps(const open_model *m, int group, const double *theta);
void trace_steps(const open_model *m, int group, open_step *s,
                 double *gradient);
void trace_levels(const open_model *m, double *gradient);

/* What never happened may be impossible. */
static inline double per(double count, double chance) {
  return count > 0 ? count / chance : 0;
}

static inline occasion_chances chances_at(const open_step *s) {
  const double again = 1 - s->chi;
  return (occasion_chances){again, per(s->p, s->p + (1 - s->p) * again)};
}

#endif
