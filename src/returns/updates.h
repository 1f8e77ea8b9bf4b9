/* The two kinds of update that the salmon model's Gibbs sampler is made of:
 * draws from a normal full conditional, and random-walk Metropolis steps. */
#ifndef SAIHO_RETURNS_UPDATES_H
#define SAIHO_RETURNS_UPDATES_H

#include <R_ext/Random.h>
#include <math.h>
#include <stdbool.h>

static inline double square(double x) {
  return x * x;
}

/* A normal full conditional, built up from independent pieces of evidence. */
typedef struct {
  double precision;
  double weighted_sum;
} normal_conditional;

static inline normal_conditional normal_prior(double mean, double variance) {
  return (normal_conditional){1 / variance, mean / variance};
}

/* `seen` is `slope` times the unknown, plus noise of the given precision. */
static inline void observe(normal_conditional *n, double seen, double slope,
                           double precision) {
  n->precision += precision * slope * slope;
  n->weighted_sum += precision * slope * seen;
}

static inline double draw_normal(normal_conditional n) {
  return (n.weighted_sum + norm_rand() * sqrt(n.precision)) / n.precision;
}

/* A prior for a variance: scaled chi-square, or scaled inverse chi-square. */
typedef struct {
  double scale;
  double dof;
} variance_prior;

/* Mostly within `step_size`, but now and then far beyond it. A small brood can
 * hide under its neighbours' fish, and only a long step brings it out again. */
static inline double random_step(double step_size) {
  const double u = 2 * unif_rand() - 1;
  return step_size * u * (1 + 3 * u * u * u * u);
}

/* `log_ratio` is that of the proposal's density to the present state's. */
static inline bool metropolis_accepts(double log_ratio) {
  return log_ratio >= 0 || unif_rand() < exp(log_ratio);
}

#endif
