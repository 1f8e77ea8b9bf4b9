/* Regression with first-order autoregressive errors, AR(1), at times that may
 * be uneven. Two errors k steps apart have the correlation to the power k. */
#ifndef SAIHO_INFERENCE_AUTOREGRESSION_H
#define SAIHO_INFERENCE_AUTOREGRESSION_H

/* The rows of one or more series, end to end. */
typedef struct {
  int rows;
  const double *lag; /* the steps since the row before; infinite for a first */
  double correlation;
  double *carry; /* each error's correlation with the one before */
  double *scale; /* its standard deviation over that of its innovation */
} ar1_errors;

/* Memory, here and below, comes from R_alloc(). */
ar1_errors new_ar1_errors(int rows, const double *lag);

/* From 0 up to, but not including, 1. */
void set_correlation(ar1_errors *e, double correlation);

/* Some of the rows, which must be whole series. It shares the arrays of `e`. */
ar1_errors some_errors(const ar1_errors *e, int first, int rows);

/* Overwrites errors with independent ones of the same variance: the
 * Prais-Winsten transformation. The second function applies its transpose. */
void whiten(const ar1_errors *e, double *x);
void whiten_transposed(const ar1_errors *e, double *x);

/* The log of the determinant of the errors' correlation matrix. */
double log_determinant(const ar1_errors *e);

/* A nonlinear model is given by its residuals and their derivatives. */
typedef struct {
  const double *response;
  const double *design; /* rows by columns */
  int columns;
} linear_model;

/* By generalised least squares. A column that repeats earlier ones is left out.
 */
typedef struct {
  int rows;
  int rank;
  double *basis;    /* orthonormal columns that span the whitened design */
  double *residual; /* whitened */
  double squares;
  double log_volume;    /* half the log determinant of the information */
  double last_variance; /* of the last coefficient, over that of an error */
} gls_fit;

gls_fit fit_gls(const ar1_errors *e, linear_model m);

/* Student's t for one more column, which is `z` within some of the rows and
 * zero elsewhere. `z` is whitened already. It is NaN if the column adds
 * nothing. */
double added_variable_t(const gls_fit *fit, const double *z, int first,
                        int rows);

/* The share of such a column's squared length that the design explains. */
double explained_share(const gls_fit *fit, const double *z, int first,
                       int rows);

/* A plain estimate of the correlation is too low, and limits that take it as
 * known are too narrow. So this is its mean under the restricted (REML)
 * likelihood, with a uniform prior. `dof` are Satterthwaite's for the variance
 * of the last coefficient, which is the less certain for it. */
typedef struct {
  double value;
  double dof;
} correlation_estimate;

/* Needs more rows than the rank. It leaves `e` at some other correlation. */
correlation_estimate estimate_correlation(ar1_errors *e, linear_model m);

#endif
