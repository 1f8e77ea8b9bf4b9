#include "closed/stratified_model.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <float.h>
#include <math.h>
#include <string.h>

/* The first parameters. SLOPE is that of the log rate of passage on the part of
 * the logit that `capture` leaves unexplained: a flood moves both. LATE is the
 * logit of how far marks can arrive after the last stratum. At one extreme the
 * delays are cut short there, as in Darroch's method, and at the other they
 * take no notice of it. */
enum {
  SLOPE,
  LATE,
  LOGIT_SHARED,
  RATE_SHARED = LOGIT_SHARED + SERIES_SHARED,
  FIRST_TERM = RATE_SHARED + SERIES_SHARED
};

/* The prior on the intercept is centred on an efficiency of 5%. */
#define USUAL_LOGIT (-3.0)

/* The share of a stratum's fish that pass in a part of it has a beta
 * distribution. This concentration is that of a week whose days have a
 * coefficient of variation of 1. A part of a day varies no more than a day, so
 * it is raised for less than a seventh. */
#define CONCENTRATION 7.0

/* Floods bring fish and lower the efficiency, so the slope is more likely to be
 * negative. The prior on LATE has most of its weight near the two extremes. */
static const double prior_mean[LOGIT_SHARED] = {[SLOPE] = -0.25, [LATE] = 0};
static const double prior_sd[LOGIT_SHARED] = {[SLOPE] = 0.35, [LATE] = 4};

/* The scales are about 0.3 and 0.6, and are kept well away from zero. No trap
 * is steady and no run is smooth. If either were taken to be so, the many quiet
 * strata would hide a flood that lowers the efficiency as it brings the fish.
 * The run has the longer tails, so that a jump in the catch is put down to it.
 */
static const series_prior logit_prior = {4, {-1.2, -0.5}, {0.5, 1.2}};
static const series_prior rate_prior = {3, {-0.5, 0}, {0.4, 1.2}};

static double logistic(double x) {
  return 1 / (1 + exp(-x));
}

static bool is_partly_fished(const stratified_model *m, int j) {
  return m->fished[j] > 0 && m->fished[j] < 1;
}

/* From parameters to expected counts --------------------------------------- */

static void set_efficiencies(const stratified_model *m, const double *theta) {
  predict_rows(&m->capture, theta);
  for (int j = 0; j < m->strata; j++) {
    m->capture.predictor[j] += USUAL_LOGIT;
  }
  predict_series(&m->logit, m->capture.predictor, theta);
  for (int j = 0; j < m->strata; j++) {
    stratum *s = m->each + j;
    s->efficiency = logistic(m->logit.value[j]);
    s->share =
        is_partly_fished(m, j) ? logistic(theta[s->own_share]) : m->fished[j];
  }
}

static double unexplained(const stratified_model *m, int j) {
  return m->logit.value[j] - m->capture.predictor[j];
}

/* The catch that a rate of 1 would give. */
static double catch_per_rate(const stratified_model *m, int j) {
  return m->duration[j] * m->each[j].share * m->each[j].efficiency;
}

/* The guess at each rate is the one that would give the catch. So efficiencies
 * can move freely, however closely large catches tie the rates to them. */
static void set_catches(const stratified_model *m, const double *theta) {
  predict_rows(&m->abundance, theta);
  for (int j = 0; j < m->strata; j++) {
    m->abundance.predictor[j] += theta[SLOPE] * unexplained(m, j);
    if (m->unmarked[j] > 0) {
      m->log_rate.guess[j] = log(m->unmarked[j] / catch_per_rate(m, j));
    }
  }
  predict_series(&m->log_rate, m->abundance.predictor, theta);
  for (int j = 0; j < m->strata; j++) {
    m->each[j].catch =
        m->fished[j] > 0 ? exp(m->log_rate.value[j]) * catch_per_rate(m, j) : 0;
  }
}

static void set_arrivals(const stratified_model *m, const double *theta) {
  predict_rows(&m->travel, theta);
  const double weights[] = {[BEFORE_STRATA] = 0,
                            [WITHIN_STRATA] = 1,
                            [AFTER_STRATA] = logistic(theta[LATE])};
  for (int first = 0; first < m->travel.rows; first += m->delays) {
    double sum = DBL_MIN;
    for (int c = first; c < first + m->delays; c++) {
      m->arriving[c] = weights[m->side[c]] * exp(m->travel.predictor[c]);
      sum += m->arriving[c];
    }
    for (int c = first; c < first + m->delays; c++) {
      m->arriving[c] /= sum;
    }
  }
}

void set_stratified(const stratified_model *m, const double *theta) {
  set_efficiencies(m, theta);
  set_catches(m, theta);
  set_arrivals(m, theta);
}

double cell_chance(const stratified_model *m, int cell) {
  return m->arriving[cell] * m->exposure[cell] *
         m->each[m->arrival[cell]].efficiency;
}

/* The log posterior -------------------------------------------------------- */

/* These return their part of the log posterior, and hand its derivatives back
 * in the reverse of the order above. */

static double trace_release(const stratified_model *m, int release,
                            bool wanted) {
  const int first = release * m->delays;
  double chance = 0;
  double back = 0;
  for (int c = first; c < first + m->delays; c++) {
    chance += cell_chance(m, c);
    back += m->recaptured[c];
  }
  const double missed = m->marked[release] - back;
  const double expected = missed / (1 - chance);
  double sum = wanted ? missed * log1p(-chance) : 0;
  for (int c = first; c < first + m->delays; c++) {
    const int j = m->arrival[c];
    const double residual = m->recaptured[c] - expected * cell_chance(m, c);
    m->logit.d_value[j] += residual * (1 - m->each[j].efficiency);
    m->travel.d_predictor[c] =
        residual - m->arriving[c] * (back - expected * chance);
    if (wanted && m->recaptured[c] > 0) {
      sum += m->recaptured[c] * log(cell_chance(m, c));
    }
  }
  return sum;
}

static double trace_marks(const stratified_model *m, const double *theta,
                          bool wanted, double *gradient) {
  double sum = 0;
  for (int release = 0; release < m->releases; release++) {
    sum += trace_release(m, release, wanted);
  }
  const double slope = logistic(-theta[LATE]);
  for (int c = 0; c < m->travel.rows; c++) {
    gradient[LATE] +=
        (m->side[c] == AFTER_STRATA) * slope * m->travel.d_predictor[c];
  }
  return sum;
}

/* The square root of the total is Jeffreys's prior for a Poisson mean. Without
 * it, a catch of a few fish would give too low an upper limit. */
static double trace_catches(const stratified_model *m, bool wanted) {
  double total = 0;
  for (int j = 0; j < m->strata; j++) {
    total += m->each[j].catch;
  }
  double sum = log(total) / 2 - total;
  for (int j = 0; j < m->strata; j++) {
    const double expected = m->each[j].catch;
    m->log_rate.d_value[j] = m->unmarked[j] - expected * (1 - 0.5 / total);
    if (wanted && m->unmarked[j] > 0) {
      sum += m->unmarked[j] * log(expected);
    }
  }
  return sum;
}

/* By way of the catch, the guess at the rate, and the rate's mean. */
static double trace_stratum(const stratified_model *m, int j,
                            const double *theta, double *gradient) {
  const stratum *s = m->each + j;
  const double d_log_catch = m->log_rate.d_value[j] - m->log_rate.d_guess[j];
  const double d_mean = m->abundance.d_predictor[j];
  m->logit.d_value[j] +=
      d_log_catch * (1 - s->efficiency) + theta[SLOPE] * d_mean;
  gradient[SLOPE] += d_mean * unexplained(m, j);
  if (!is_partly_fished(m, j)) {
    return 0;
  }
  const double f = m->fished[j];
  const double concentration = fmax(CONCENTRATION, 1 / f);
  gradient[s->own_share] =
      d_log_catch * (1 - s->share) + concentration * (f - s->share);
  return concentration * (log(s->share) - (1 - f) * theta[s->own_share]);
}

static double log_density(const double *theta, double *gradient, bool wanted,
                          const void *context) {
  const stratified_model *m = context;
  set_stratified(m, theta);
  memset(m->logit.d_value, 0, (size_t)m->strata * sizeof(double));
  double sum =
      normal_priors(theta, prior_mean, prior_sd, LOGIT_SHARED, gradient);
  sum += trace_marks(m, theta, wanted, gradient);
  sum += trace_catches(m, wanted);
  sum += trace_series(&m->log_rate, m->abundance.predictor, theta,
                      m->abundance.d_predictor, gradient);
  for (int j = 0; j < m->strata; j++) {
    sum += trace_stratum(m, j, theta, gradient);
  }
  sum += trace_series(&m->logit, m->capture.predictor, theta,
                      m->capture.d_predictor, gradient);
  add_multiple(m->capture.d_predictor, -theta[SLOPE], m->abundance.d_predictor,
               m->strata);
  return sum + trace_rows(&m->capture, theta, gradient) +
         trace_rows(&m->abundance, theta, gradient) +
         trace_rows(&m->travel, theta, gradient);
}

/* Setting out -------------------------------------------------------------- */

/* The terms of all three come before any of their levels. Returns where the
 * levels end. */
static int place_mixed_models(stratified_model *m, int *shared) {
  mixed_model *models[] = {&m->capture, &m->abundance, &m->travel};
  int term = FIRST_TERM;
  int level = term + m->capture.terms + m->abundance.terms + m->travel.terms;
  *shared = level;
  for (int k = 0; k < 3; k++) {
    prepare_mixed_model(models[k], term, level);
    term += models[k]->terms;
    level += shrunken_count(models[k]);
  }
  return level;
}

/* Each stratum's own recaptures, out of the marks that would have met the trap
 * if every release had the delays of all the recaptures. */
static void guess_logits(const stratified_model *m) {
  double *by_delay = new_reals((size_t)m->delays);
  double *met = new_reals((size_t)m->strata);
  double *back = new_reals((size_t)m->strata);
  double total = m->delays;
  for (int c = 0; c < m->travel.rows; c++) {
    by_delay[c % m->delays] += m->recaptured[c];
    back[m->arrival[c]] += m->recaptured[c];
    total += m->recaptured[c];
  }
  for (int c = 0; c < m->travel.rows; c++) {
    met[m->arrival[c]] += m->marked[c / m->delays] * m->exposure[c] *
                          (by_delay[c % m->delays] + 1) / total;
  }
  for (int j = 0; j < m->strata; j++) {
    const double missed = fmax(0, met[j] - back[j]) + 0.5;
    m->logit.guess[j] = log((back[j] + 0.5) / missed);
    m->logit.information[j] = back[j] * missed / (back[j] + missed);
  }
}

/* Near the pooled efficiency, and the mean of the log rates that it gives. */
static const double *starting_values(const stratified_model *m, int size) {
  double *theta = new_reals((size_t)size);
  const double *weight = m->logit.information;
  double total = 1;
  for (int j = 0; j < m->strata; j++) {
    total += weight[j];
  }
  const double logit =
      (USUAL_LOGIT + dot(weight, m->logit.guess, m->strata)) / total;
  theta[m->capture.first_term] = logit - USUAL_LOGIT;
  for (int j = 0; j < m->strata; j++) {
    const double fish = (m->unmarked[j] + 0.5) / logistic(logit);
    theta[m->abundance.first_term] += log(fish / m->duration[j]) / m->strata;
    if (is_partly_fished(m, j)) {
      theta[m->each[j].own_share] = log(m->fished[j] / (1 - m->fished[j]));
    }
  }
  for (int k = 0; k < m->travel.terms; k++) {
    theta[m->travel.first_term + k] = m->travel.prior[k] / 2;
  }
  start_series(&m->logit, theta);
  start_series(&m->log_rate, theta);
  return theta;
}

posterior prepare_stratified(stratified_model *m, const double **start) {
  int shared = 0;
  int size = place_mixed_models(m, &shared);
  m->logit = new_series(m->strata, logit_prior, LOGIT_SHARED, size);
  size += m->strata;
  m->log_rate = new_series(m->strata, rate_prior, RATE_SHARED, size);
  size += m->strata;
  m->arriving = new_reals((size_t)m->travel.rows);
  m->each = (stratum *)R_alloc((size_t)m->strata, sizeof(stratum));
  for (int j = 0; j < m->strata; j++) {
    m->each[j] = (stratum){.own_share = size};
    size += is_partly_fished(m, j);
    m->log_rate.information[j] = m->unmarked[j];
  }
  guess_logits(m);
  *start = starting_values(m, size);
  /* With delays, every release ties several strata together. */
  return (posterior){size, m->delays > 1 ? size : shared, log_density, m};
}
