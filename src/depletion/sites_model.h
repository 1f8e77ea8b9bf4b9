/* Removal series that share their catchability: a hierarchical model of capture
 * and of abundance. vignette("methods") writes it out.
 *
 * The logit of capture and the log of the expected abundance each have a mixed
 * model, and a normal effect of the series itself. Effort compounds the chance
 * of capture, and the fall of depletion/decline.h multiplies it. The fish
 * caught on each pass, and those missed, are Poisson with a gamma factor for
 * overdispersion, and so negative binomial. Marked fish share those factors.
 * Their own expected number has a flat prior on the log scale, which is the
 * same as taking them to be multinomial. */
#ifndef SAIHO_DEPLETION_SITES_MODEL_H
#define SAIHO_DEPLETION_SITES_MODEL_H

#include "depletion/decline.h"
#include "inference/hamiltonian.h"
#include "inference/mixed_model.h"

/* The first parameters. A standard deviation has a sign, which means nothing.
 */
enum {
  CAPTURE_SD,   /* between series, in logit chance */
  ABUNDANCE_SD, /* between series, in log abundance */
  PASS_CV,      /* of the gamma factors */
  SLOPE,        /* of log abundance on the series' own effect on capture */
  FIRST_FALL    /* a normal score for the log ratio, then one for each later */
};

typedef struct {
  double chance; /* for a fish that is still there */
  double slope;  /* of its logarithm in the logit */
  double cell;   /* the chance that a fish is caught on this pass */
  double d_cell; /* of the log likelihood, in its logarithm */
} site_pass;

typedef struct {
  int row;
  int passes;
  int first;    /* of its parameters: capture, abundance and, if any, marks */
  double total; /* of the unmarked */
  double log_total;
  double marked;
  double missed; /* of the marked */
  /* The rest depend on the parameters. */
  double taken; /* the chance of capture on any pass, and that of none */
  double left;
  double fish; /* expected of the unmarked, and then of the marked */
  double marks;
  double effect; /* on abundance, over its standard deviation */
  /* The parts of that; see set_abundance(). */
  double gap;
  double catch_variance;
  double precision;
  double shrunk;
  /* Derivatives of the log likelihood, in the logarithms of three of those. */
  double d_fish;
  double d_marks;
  double d_left;
} site;

/* Rows are passes, and those of all series lie end to end. Each has at least
 * one. */
typedef struct {
  int series;
  const int *passes;
  const double *marked;     /* by series: those known to be there */
  const double *unmarked;   /* by row: the catch of the others */
  const double *recaptured; /* by row */
  const double *effort;     /* by row, and about 1 */
  mixed_model capture;      /* by row */
  mixed_model abundance;    /* by series; its first term is the intercept */
  ratio_prior prior;
  /* The distinct positive counts of the cells, ascending, and how often each
   * occurs. A cell is a pass, or the marked fish that a series missed. */
  int distinct;
  const double *count;
  const double *frequency;
  /* The rest is set by prepare_sites(). */
  double scatter;        /* of each later fall */
  double least_variance; /* of a gamma factor */
  int longest;
  site *sites;
  double *fall; /* for each pass, the factor on its chance */
  double *d_fall;
  site_pass *pass; /* for each row */
} sites_model;

/* Returns the posterior, and sets `start`. Memory comes from R_alloc(). */
posterior prepare_sites(sites_model *m, const double **start);

/* The variance of a gamma factor. */
double pass_variance(const sites_model *m, const double *theta);

double log_ratio_at(const sites_model *m, const double *theta);

/* Sets all that depends on the parameters, but for the derivatives. */
void set_sites(const sites_model *m, const double *theta);

/* After that, sets a series' passes and its two chances for another `own`
 * effect on capture. */
void set_capture(const sites_model *m, site *s, double own);

/* The sum of the negative binomials' terms that do not depend on their means.
 */
double count_terms(const sites_model *m, double variance, double *derivative);

/* The other terms of one. */
double cell_terms(double count, double mean, double variance);

#endif
