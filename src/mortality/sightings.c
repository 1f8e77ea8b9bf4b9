#include "mortality/sightings.h"

#include "numerics/least_squares.h"

#include <Rmath.h>
#include <math.h>

/* On the log scale the model is a line in time, and the Fisher information is
 * that of a regression with these weights. */
static double fisher_weight(double expected, double released) {
  return expected / fmax(1e-12, 1 - expected / released);
}

typedef struct {
  line information;
  double pearson;      /* against the binomial variance */
  double proportional; /* against a variance equal to the mean */
} scatter;

static scatter measure_scatter(const sighting_series *s, const double *theta,
                               double *expected) {
  scatter found = {{0}, 0, 0};
  for (int i = 0; i < s->surveys; i++) {
    expected[i] = s->released * sighting_chance(theta, s->time[i]);
    if (expected[i] > 0) {
      const double weight = fisher_weight(expected[i], s->released);
      const double residual = (s->count[i] - expected[i]) / expected[i];
      line_add(&found.information, s->time[i], 0, weight);
      found.pearson += residual * residual * weight;
      found.proportional += residual * residual * expected[i];
    }
  }
  return found;
}

/* The share of a change in log count at `time` that reaches M, or log alpha,
 * for each unit of that count's weight. */
static double influence(const line *l, int term, double time) {
  const double slope = (time - l->mean_x) / l->sum_xx;
  return term == TERM_LOSS ? slope : 1 / l->weight - l->mean_x * slope;
}

static double fisher_variance(const line *l, int term) {
  return term == TERM_LOSS ? 1 / l->sum_xx : influence(l, term, 0);
}

/* Counts of schooling fish can vary in proportion to their mean, which at high
 * coverage is quite unlike any multiple of the binomial variance. This is the
 * dispersion that would give a term its right variance if they did. */
static double proportional_dispersion(const sighting_series *s, scatter found,
                                      const double *expected, int term) {
  double sum = 0;
  for (int i = 0; i < s->surveys; i++) {
    const double leverage = fisher_weight(expected[i], s->released) *
                            influence(&found.information, term, s->time[i]);
    sum += expected[i] > 0 ? leverage * leverage / expected[i] : 0;
  }
  return sum * found.proportional / (s->surveys - 2) /
         fisher_variance(&found.information, term);
}

static void set_term(const sighting_series *s, scatter found,
                     const double *expected, double level, int term,
                     decay_fit *fit) {
  dispersion c_hat = fit->c_hat;
  if (isfinite(c_hat.dof) && c_hat.value > 0) {
    c_hat.value =
        fmax(c_hat.value, proportional_dispersion(s, found, expected, term));
  }
  if (s->counts) {
    c_hat = no_narrower_than_model(c_hat, level);
  }
  fit->widest = fmax(fit->widest, c_hat.value);
  const estimate likeliest = estimate_sum(
      &fit->best, (double[]){term == TERM_LOSS, term == TERM_ALPHA},
      deviance_threshold(for_limits(c_hat, s->counts), level, false));
  const double value = fit->theta[term];
  const double scale = term == TERM_ALPHA ? value * value : 1;
  const double variance =
      (fit->c_hat.value == 0 ? c_hat.value : fit->c_hat.value) * scale *
      fisher_variance(&found.information, term);
  const bool inside = value > 0 && value < fit->best.model.most[term];
  fit->term[term] = isinf(likeliest.value)
                        ? likeliest
                        : with_value(likeliest, value, inside ? variance : NAN);
}

static void set_theta(const sighting_series *s, sighting_method method,
                      decay_fit *fit) {
  const bool solved =
      (method == SIGHTINGS_PARTIAL && solve_partial(s, fit->theta)) ||
      (method == SIGHTINGS_LOGLINEAR && solve_log_line(s, fit->theta));
  fit->by_likelihood = !solved && method != SIGHTINGS_ML;
  for (int j = 0; !solved && j < 2; j++) {
    fit->theta[j] = fit->best.theta[j];
  }
  if (method == SIGHTINGS_ML && s->counts) {
    fit->log_likelihood = fit->best.scaled.log_likelihood;
    for (int i = 0; i < s->surveys; i++) {
      fit->log_likelihood += lchoose(s->released, s->count[i]);
    }
  }
}

/* What stands in the way of a fit, or DECAY_OK. */
static decay_status obstacle(const sighting_series *s) {
  bool seen = false;
  bool two_times = false;
  for (int i = 0; i < s->surveys; i++) {
    seen |= s->count[i] > 0;
    two_times |= s->time[i] != s->time[0];
  }
  return !seen && s->surveys > 0 ? DECAY_NO_CATCH
         : two_times             ? DECAY_OK
                                 : DECAY_TOO_FEW;
}

decay_fit fit_sightings(const sighting_series *s,
                        const sighting_options *options, double *expected) {
  decay_fit fit = unknown_decay(obstacle(s));
  fit.term[TERM_ALPHA].limits.high = 1;
  if (fit.status != DECAY_OK) {
    for (int i = 0; i < s->surveys; i++) {
      expected[i] = NAN;
    }
    return fit;
  }
  fit.best = fit_pair(sighting_model(s));
  fit.parameters = 2;
  set_theta(s, options->method, &fit);
  const scatter found = measure_scatter(s, fit.theta, expected);
  const line *l = &found.information;
  fit.test = test_fit(found.pearson, s->surveys - 2, s->counts);
  fit.c_hat =
      decay_dispersion(options->scaling, fit.test, s->counts, s->released);
  set_term(s, found, expected, options->level, TERM_LOSS, &fit);
  set_term(s, found, expected, options->level, TERM_ALPHA, &fit);
  fit.term[DECAY_SURVIVAL] = survival_of(fit.term[TERM_LOSS]);
  fit.covariance = fit.c_hat.value * fit.theta[1] * l->mean_x / l->sum_xx;
  fit.has_region = fit.widest > 0;
  /* Scatter beyond the binomial is what an estimated dispersion is there for.
   */
  decay_fit judged = fit;
  judged.c_hat.value = fit.widest;
  judged.test.p_value =
      always_estimates(options->scaling.rule) ? NAN : fit.test.p_value;
  fit.status = decay_verdict(&judged, fit.theta[0] > 0, fit.theta[1] == 1);
  return fit;
}

static void loss_and_coverage(double x, double y, double *theta,
                              const pair_fit *fit) {
  theta[0] = fmax(fit->model.unit[0], fit->theta[0]) * (1 - x) / x;
  theta[1] = y;
}

region_outline sightings_region(const decay_fit *fit, pair_request request) {
  const double M = fit->best.theta[0];
  const double unit = fmax(fit->best.model.unit[0], M);
  return trace_pair(
      &fit->best, (pair_chart){loss_and_coverage, unit / (unit + M)}, request);
}
