/* Pearson's chi-square test, the quasi-likelihood dispersion (c-hat) that
 * follows from it, and the threshold of a confidence set under that dispersion.
 * Every family takes its dispersion from here; ?saiho_dispersion has the rules.
 */
#ifndef SAIHO_INFERENCE_DISPERSION_H
#define SAIHO_INFERENCE_DISPERSION_H

#include <stdbool.h>

/* Each tail of the two-sided test. It does not follow the confidence level, so
 * that intervals at different levels rest on one dispersion and nest. */
#define FIT_TEST_TAIL 0.025

/* An F threshold on fewer degrees of freedom than this is so high that a failed
 * test would nearly always leave no upper limit. */
#define MODERATED_DOF 5

typedef struct {
  double statistic;
  double dof;     /* degrees of freedom; Rmath.h has taken the name `df` */
  double p_value; /* upper tail; NaN where there is no test */
} fit_test;

typedef enum {
  DISPERSION_AUTO,
  DISPERSION_UNMODERATED, /* as that, but with the plain estimate */
  DISPERSION_ESTIMATE,
  DISPERSION_AT_LEAST_1, /* as that, but never below 1 for counts */
  DISPERSION_KNOWN
} dispersion_rule;

typedef struct {
  dispersion_rule rule;
  double known; /* used by DISPERSION_KNOWN alone */
} dispersion_request;

/* The ratio of the real variance to the model's. */
typedef struct {
  double value; /* NaN when it had to be estimated on no degrees of freedom */
  double dof;   /* infinite when the value is taken as known */
} dispersion;

/* Only counts have a variance that the model predicts, so only they get a
 * p-value. */
fit_test test_fit(double statistic, double dof, bool counts);

/* Adds Pearson's statistic and the number of cells. Adjacent cells are pooled,
 * from the last, until each expects two fish. */
void add_pooled_cells(const double *observed, const double *expected, int count,
                      fit_test *sum);

bool fit_is_poor(fit_test test);

dispersion estimate_dispersion(double sum_of_squares, double dof);

/* Under DISPERSION_AUTO, counts that fail the test get a moderated estimate:
 * their degrees of freedom are made up to MODERATED_DOF with ones that show
 * just the binomial scatter. It is above 1, so it never narrows an interval. */
dispersion choose_dispersion(dispersion_request request, fit_test test,
                             bool counts);

bool is_moderated(dispersion c_hat, fit_test test);

/* Whether the rule estimates the dispersion even if the fit test passes. */
bool always_estimates(dispersion_rule rule);

/* Two floors, since a few counts can agree by luck. The first takes any value
 * up to 1 as a known 1. The second raises an estimate just enough that its
 * interval at that level is as wide as the model's own. */
dispersion at_least_1(dispersion c_hat);
dispersion no_narrower_than_model(dispersion c_hat, double level);

/* An estimate below `rounding` becomes zero: the fit is exact. */
dispersion without_rounding(dispersion c_hat, double rounding);

/* An exact fit is luck, and measures no scatter. Limits then take the model's
 * own variance if the data are counts, and otherwise know none. */
dispersion for_limits(dispersion c_hat, bool counts);

/* How far a sum of squares or deviance may lie above its minimum within the
 * confidence set for one parameter or, if `joint`, for two: a chi-square
 * quantile, or its F counterpart, times the dispersion. Infinite when the
 * dispersion is unknown. */
double deviance_threshold(dispersion c_hat, double level, bool joint);

#endif
