#include "inference/latent_series.h"

#include "inference/hamiltonian.h"
#include "numerics/matrix.h"

#include <math.h>

latent_series new_series(int length, series_prior prior, int first_shared,
                         int first_value) {
  const size_t count = (size_t)length;
  return (latent_series){.length = length,
                         .prior = prior,
                         .first_shared = first_shared,
                         .first_value = first_value,
                         .guess = new_reals(count),
                         .information = new_reals(count),
                         .value = new_reals(count),
                         .d_value = new_reals(count),
                         .d_guess = new_reals(count)};
}

void start_series(const latent_series *s, double *theta) {
  for (int k = 0; k < SERIES_SHARED; k++) {
    theta[s->first_shared + k] = s->prior.centre[k];
  }
}

typedef struct {
  double correlation;
  double scale;
  double first_scale; /* that of a stationary series */
} autoregression;

static autoregression shared_at(const latent_series *s, const double *theta) {
  const double *own = theta + s->first_shared;
  const double correlation = 1 / (1 + exp(-own[LOGIT_CORRELATION]));
  const double scale = exp(own[LOG_SCALE]);
  return (autoregression){correlation, scale,
                          scale / sqrt(1 - correlation * correlation)};
}

/* A value is `expected`, plus `scale` times its innovation. That is the sum of
 * the `pull` towards the guess and of the `noise` from its own parameter. */
typedef struct {
  double before; /* the last value, less its mean */
  double expected;
  double scale;
  double shrunk; /* the weight of the prior against the guess */
  double pull;
  double noise;
} series_step;

static series_step step_at(const latent_series *s, autoregression a, int j,
                           const double *mean, const double *theta) {
  series_step step = {.before = j > 0 ? s->value[j - 1] - mean[j - 1] : 0,
                      .scale = j > 0 ? a.scale : a.first_scale};
  const double gain = step.scale * s->information[j];
  step.expected = mean[j] + a.correlation * step.before;
  step.shrunk = 1 / (1 + step.scale * gain);
  step.pull = step.shrunk * gain * (s->guess[j] - step.expected);
  step.noise = sqrt(step.shrunk) * theta[s->first_value + j];
  return step;
}

void predict_series(const latent_series *s, const double *mean,
                    const double *theta) {
  const autoregression a = shared_at(s, theta);
  for (int j = 0; j < s->length; j++) {
    const series_step step = step_at(s, a, j, mean, theta);
    s->value[j] = step.expected + step.scale * (step.pull + step.noise);
  }
}

/* It works from the last value to the first, and `later` is the derivative that
 * reaches each by way of those after it. */
double trace_series(const latent_series *s, const double *mean,
                    const double *theta, double *d_mean, double *gradient) {
  const autoregression a = shared_at(s, theta);
  const double df = s->prior.df;
  const double r = a.correlation;
  double *d_shared = gradient + s->first_shared;
  double log_prior = normal_priors(theta + s->first_shared, s->prior.centre,
                                   s->prior.sd, SERIES_SHARED, d_shared);
  double later = 0;
  for (int j = s->length - 1; j >= 0; j--) {
    const series_step step = step_at(s, a, j, mean, theta);
    const double t = step.pull + step.noise;
    const double d_value = s->d_value[j] + later;
    const double d_t = d_value * step.scale - (df + 1) * t / (df + t * t);
    const double trust = 1 - step.shrunk;
    const double d_log_scale =
        d_value * step.scale * t - trust +
        d_t * (step.pull * (1 - 2 * trust) - trust * step.noise);
    gradient[s->first_value + j] = d_t * sqrt(step.shrunk);
    s->d_guess[j] = d_t * trust / step.scale;
    const double d_expected = d_value - s->d_guess[j];
    d_mean[j] = d_expected - later;
    later = r * d_expected;
    d_shared[LOG_SCALE] += d_log_scale;
    d_shared[LOGIT_CORRELATION] +=
        j > 0 ? later * (1 - r) * step.before : d_log_scale * r * r / (1 + r);
    log_prior += (log(step.shrunk) - (df + 1) * log1p(t * t / df)) / 2;
  }
  return log_prior;
}
