/* Removal series that share their catchability: a generalised linear mixed
 * model, given each series' total.
 *
 * The logit of a pass's chance at unit effort is the sum of fixed effects,
 * random intercepts and a normal effect of the series itself. Effort compounds
 * that chance, and the fall of depletion/decline.h multiplies it. Each later
 * fall is half the first, plus a deviation that all series share. */
#ifndef SAIHO_DEPLETION_SITES_MODEL_H
#define SAIHO_DEPLETION_SITES_MODEL_H

#include "depletion/decline.h"

#include <stddef.h>

/* Rows are passes, and those of all series lie end to end. */
typedef struct {
  int series;
  const int *passes;
  const double *marked;     /* by series: those known to be there */
  const double *unmarked;   /* by row: the catch of the others */
  const double *recaptured; /* by row */
  const double *effort;     /* by row, and about 1 */
  int fixed;
  const double *design; /* `fixed` values for each row; orthogonal */
  int factors;
  const int *levels; /* how many each factor has */
  const int
      *effect; /* `factors` for each row: places among the random effects */
  ratio_prior prior;
} sites_model;

/* The shared parameters run: the random effects, the later deviations, the log
 * ratio, the fixed effects, and the log standard deviation between series. */
typedef struct {
  int later;
  int ratio;
  int fixed;
  int log_sd;
  int size;
} sites_layout;

sites_layout layout_of(const sites_model *m);

/* In passes, and at least two. */
int longest_series(const sites_model *m);

typedef struct {
  double odds;   /* at unit effort, without the series' own effect */
  double fall;   /* the ratio of this pass's chance to one with no fall */
  double chance; /* this and the next three are at the last own effect tried */
  double cell;   /* the chance that a fish is caught on this pass */
  double slope;  /* of log(chance) in the logit */
  double score;  /* of the likelihood in log(chance) */
  double logit_score; /* these two are averaged over the own effect */
  double fall_score;
} site_pass;

/* One series at a time, with scratch for the longest. */
typedef struct {
  const sites_model *model;
  sites_layout at;
  double scatter; /* of the log ratio between series */
  int index;
  size_t row;
  int passes;
  double total;  /* of the unmarked */
  double missed; /* of the marked */
  double weight; /* of the unmarked fish's likelihood */
  double mode;   /* of the own effect, from which the next search starts */
  double taken;  /* the chance of capture on any pass, and that of none */
  double left;
  site_pass *pass;
} site;

/* Before the first series. Memory comes from R_alloc(). */
site start_sites(const sites_model *m);

/* False after the last. */
bool next_site(site *s);

/* Moments over the posterior of a series' own effect. */
typedef struct {
  double log_likelihood; /* with that effect integrated out */
  double own_share;      /* of the effect's precision, that is from the data */
  double square;         /* of the effect, over its prior variance */
  double odds[2];        /* of escape: the mean and the mean square */
  double log_odds[2];
  double logit[2]; /* of the chance on the first pass */
} site_posterior;

/* By adaptive Gauss-Hermite quadrature. It leaves the passes at the mode. */
site_posterior integrate_site(site *s, const double *shared);

/* The multiple of the log ratio by which a pass, from 0, has fallen. */
static inline double mean_exponent(int pass) {
  return pass > 0 ? (pass + 1) / 2.0 : 0;
}

/* The derivative of -log(1 - chance) in log(chance). */
double capture_odds(const site_pass *pass);

#endif
