/* Removal series that share their catchability: a hierarchical model of capture
 * and of abundance. vignette("methods") writes it out.
 *
 * The logit of capture is the sum of a mixed model, a normal effect of the
 * series, and one of the pass. Effort compounds that chance, and the fall of
 * depletion/decline.h multiplies it. On later passes, a log-normal factor of
 * the series multiplies its odds.
 *
 * A series is empty with some chance, and otherwise its unmarked fish are
 * Poisson. The log of their mean is the sum of another mixed model and an
 * effect from a contaminated normal distribution. */
#ifndef SAIHO_DEPLETION_SITES_MODEL_H
#define SAIHO_DEPLETION_SITES_MODEL_H

#include "depletion/decline.h"
#include "inference/hamiltonian.h"
#include "inference/mixed_model.h"

/* The first parameters. The standard deviations have signs, which mean nothing,
 * and some have floors; see spreads_at(). */
enum {
  CAPTURE_SD,   /* between series, in logit chance */
  ABUNDANCE_SD, /* between series, in log abundance */
  PASS_SD,      /* between passes, in logit chance */
  RATIO_SD,     /* between series, in the log odds of later passes */
  SLOPE,        /* of log abundance on the series' own effect on capture */
  OCCUPANCY,    /* the logit of the chance that a series is not empty */
  OUTLYING,     /* the logit of the chance that its abundance is an outlier */
  FIRST_FALL    /* a normal score for the log ratio, then one for each later */
};

/* The parameters of a series, which are all about standard normal. */
enum { OWN_CAPTURE, OWN_ABUNDANCE, OWN_RATIO, OWN_PASSES };

typedef struct {
  double chance;  /* for a fish that is still there */
  double by_fall; /* the slope of its logarithm in that of the fall */
  double slope;   /* of that in the logit */
  double cell;    /* the chance that a fish is caught on this pass */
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
  double fish;     /* expected of the unmarked */
  double effect;   /* on abundance, over its scale */
  double occupied; /* the chance that it is not empty, given its catch */
  double usual;    /* the chance that it is no outlier, given that effect */
  /* The parts of `effect`; see set_abundance(). */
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
  double scatter;   /* of each later fall */
  bool ratios_vary; /* as they do unless the ratio is known */
  int longest;
  site *sites;
  site_pass *pass; /* for each row */
  double *fall;    /* for each pass, the factor on its chance */
  double *d_fall;
} sites_model;

/* Returns the posterior, and sets `start`. Memory comes from R_alloc(). */
posterior prepare_sites(sites_model *m, const double **start);

/* The standard deviations that those four parameters stand for. */
typedef struct {
  double capture;
  double abundance;
  double pass;
  double ratio;
} site_spreads;

site_spreads spreads_at(const sites_model *m, const double *theta);

double log_ratio_at(const sites_model *m, const double *theta);

/* Sets all that depends on the parameters. */
void set_sites(const sites_model *m, const double *theta);

/* After that, sets a series' passes and its two chances afresh, from its `own`
 * effect on capture and the rest of its parameters `z`. */
void set_capture(const sites_model *m, site *s, site_spreads sd, double own,
                 const double *z);

#endif
