/* Removal series that share their catchability: a hierarchical model of capture
 * and of abundance. vignette("methods") writes it out.
 *
 * The logit of capture is the sum of a mixed model, a normal effect of the
 * series, and one of the pass. Effort compounds that chance, and the fall of
 * depletion/decline.h multiplies it. The unmarked fish are Poisson. The log of
 * their mean is the sum of another mixed model and another normal effect. */
#ifndef SAIHO_DEPLETION_SITES_MODEL_H
#define SAIHO_DEPLETION_SITES_MODEL_H

#include "depletion/decline.h"
#include "inference/hamiltonian.h"
#include "inference/mixed_model.h"

/* The first parameters. The three standard deviations have signs, which mean
 * nothing, and the last two have floors; see the functions below. */
enum {
  CAPTURE_SD,   /* between series, in logit chance */
  ABUNDANCE_SD, /* between series, in log abundance */
  PASS_SD,      /* between passes, in logit chance */
  SLOPE,        /* of log abundance on the series' own effect on capture */
  FIRST_FALL    /* a normal score for the log ratio, then one for each later */
};

/* The parameters of a series, which are all about standard normal. */
enum { OWN_CAPTURE, OWN_ABUNDANCE, OWN_PASSES };

typedef struct {
  double chance; /* for a fish that is still there */
  double slope;  /* of its logarithm in the logit */
  double cell;   /* the chance that a fish is caught on this pass */
} site_pass;

typedef struct {
  int row;
  int passes;
  int first;    /* of its parameters */
  double total; /* of the unmarked */
  double marked;
  double missed; /* of the marked */
  double log_total;
  double log_variance; /* of that */
  /* The rest depend on the parameters. */
  double taken; /* the chance of capture on any pass, and that of none */
  double left;
  double fish;   /* expected of the unmarked */
  double effect; /* on abundance, over its standard deviation */
  /* The parts of that; see set_abundance(). */
  double gap;
  double precision;
  double shrunk;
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
  /* The rest is set by prepare_sites(). */
  double scatter;        /* of each later fall */
  double least_variance; /* between passes */
  int longest;
  site *sites;
  site_pass *pass; /* for each row */
  double *fall;    /* for each pass, the factor on its chance */
  double *d_fall;
} sites_model;

/* At a chance of a half, the log ratio of two catches has this many times the
 * variance of a pass's effect. */
#define RATIO_VARIANCE 1.25

/* Returns the posterior, and sets `start`. Memory comes from R_alloc(). */
posterior prepare_sites(sites_model *m, const double **start);

double pass_sd(const sites_model *m, const double *theta);

double log_ratio_at(const sites_model *m, const double *theta);

/* Sets all that depends on the parameters. */
void set_sites(const sites_model *m, const double *theta);

/* After that, sets a series' passes and its two chances afresh. `own` is its
 * effect on capture, and those of its passes are `sd` times `z`. */
void set_capture(const sites_model *m, site *s, double own, double sd,
                 const double *z);

#endif
