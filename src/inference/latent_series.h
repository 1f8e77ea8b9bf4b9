/* An unobserved series in a hierarchical model: a mean, plus a first-order
 * autoregression whose innovations follow Student's t distribution. Their long
 * tails leave room for a sudden jump.
 *
 * The scale of the innovations has a log-normal prior, and their correlation a
 * logit-normal one. Each value's parameter is about standard normal given the
 * value before it and a rough guess from the data. That is a partly non-centred
 * parameter, which suits weak and strong data alike. The guesses alter only the
 * sampler's speed, and never the posterior. */
#ifndef SAIHO_INFERENCE_LATENT_SERIES_H
#define SAIHO_INFERENCE_LATENT_SERIES_H

/* The parameters that all values share. */
enum { LOG_SCALE, LOGIT_CORRELATION, SERIES_SHARED };

typedef struct {
  double df;                    /* of the innovations */
  double centre[SERIES_SHARED]; /* of the normal prior on each */
  double sd[SERIES_SHARED];
} series_prior;

typedef struct {
  int length;
  series_prior prior;
  int first_shared; /* where its parameters begin */
  int first_value;
  double *guess;       /* the caller sets it, perhaps from other parameters */
  double *information; /* the guess's precision; the caller sets it once */
  double *value;       /* set by predict_series() */
  double *d_value;     /* of the log likelihood; the caller sets it */
  double *d_guess;     /* set by trace_series() */
} latent_series;

/* Its arrays are zeros from R_alloc(). */
latent_series new_series(int length, series_prior prior, int first_shared,
                         int first_value);

/* Puts its shared parameters at the centres of their priors. */
void start_series(const latent_series *s, double *theta);

void predict_series(const latent_series *s, const double *mean,
                    const double *theta);

/* Returns the log prior. Overwrites the series' part of the gradient of the log
 * posterior, and that posterior's derivatives in the mean and in the guesses.
 * It follows predict_series(). */
double trace_series(const latent_series *s, const double *mean,
                    const double *theta, double *d_mean, double *gradient);

#endif
