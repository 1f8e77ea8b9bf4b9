#include "closed/closed.h"
#include "inference/score_interval.h"

#include <Rmath.h>
#include <math.h>

typedef struct {
  double catch_at_most;
  double p;
} binomial_catch;

/* A larger population makes a small catch less likely. */
static double catch_tail(double N, bool rising, const void *data) {
  const binomial_catch *c = data;
  return pbinom(c->catch_at_most, N, c->p, !rising, false);
}

/* Under a uniform prior, the chance that the population is above N is that of
 * catching no more than `caught` from N + 1. So Bayes shares the exact upper
 * limit, and only raises the lower. */
static interval inverted_limits(double caught, double p, double tail,
                                bool bayes) {
  const binomial_catch fewer = {bayes ? caught : caught - 1, p};
  const binomial_catch seen = {caught, p};
  const tail_test low = {catch_tail, &fewer, tail, false};
  const tail_test high = {catch_tail, &seen, tail, true};
  return (interval){first_past(low, caught + bayes) - bayes,
                    first_past(high, caught + 1) - 1};
}

estimate extract_abundance(double caught, double p, closed_request request) {
  const double tail = (1 - request.level) / 2;
  const double z = qnorm(tail, 0, 1, false, false);
  const interval limits =
      request.kind == CLOSED_NORMAL
          ? (interval){score_trials(caught, p, -z), score_trials(caught, p, z)}
          : inverted_limits(caught, p, tail, request.kind == CLOSED_BAYES);
  return (estimate){caught / p, caught * (1 - p) / (p * p),
                    holding(p < 1 ? with_width(limits) : limits, caught / p)};
}

typedef struct {
  double hits;
  double misses;
  double tail;
} beta_tail;

static double beta_excess(double p, const void *context) {
  const beta_tail *b = context;
  return pbeta(p, b->hits, b->misses, true, false) - b->tail;
}

/* qbeta() warns of its own accuracy when the counts are vast. */
static double beta_quantile(double tail, double hits, double misses) {
  const beta_tail b = {hits, misses, tail};
  if (hits == 0 || misses == 0) {
    return hits == 0 ? 0 : 1;
  }
  return solve_within(beta_excess, &b, (interval){0, 1});
}

estimate extract_chance(double caught, double N, closed_request request) {
  const double tail = (1 - request.level) / 2;
  const double z = qnorm(tail, 0, 1, false, false);
  const double prior = request.kind == CLOSED_BAYES ? 1 : 0;
  const double missed = N - caught;
  const interval limits =
      request.kind == CLOSED_NORMAL
          ? (interval){score_chance(caught, N, -z), score_chance(caught, N, z)}
          : (interval){beta_quantile(tail, caught + prior, missed + 1),
                       beta_quantile(1 - tail, caught + 1, missed + prior)};
  const double p = caught / N;
  return (estimate){p, p * (1 - p) / N, holding(limits, p)};
}
