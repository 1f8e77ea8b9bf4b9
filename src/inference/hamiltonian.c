#include "inference/hamiltonian.h"

#include "numerics/matrix.h"

#include <R_ext/Utils.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

enum {
  /* Parameters in the dense metric, whose cost is their square. */
  MOST_DENSE = 48,
  /* Steps in a trajectory, which caps the time while they are tiny. */
  MOST_STEPS = 100,
  /* Parts of the warm-up, after each of which the metric is renewed. */
  WINDOWS = 4
};

/* The step is tuned to this rate of acceptance. A higher one wastes time on
 * short steps, and a lower one lets the chain stick. */
#define TARGET_ACCEPTANCE 0.75

/* The weight of the outer kicks of the two-stage splitting integrator. Near
 * this value its error in energy is least, and far below the leapfrog's, which
 * matters most with thousands of parameters. */
#define OUTER_KICK 0.2113

double normal_priors(const double *theta, const double *mean, const double *sd,
                     int count, double *gradient) {
  double sum = 0;
  for (int j = 0; j < count; j++) {
    const double score = (theta[j] - mean[j]) / sd[j];
    gradient[j] = -score / sd[j];
    sum -= score * score / 2;
  }
  return sum;
}

/* One trajectory ----------------------------------------------------------- */

/* The momentum is kept standard normal, so a kick and a drift each take a
 * square root of the inverse mass. */
static void kick(hamiltonian_chain *c, double time) {
  const double *gradient = c->proposal.gradient;
  memcpy(c->scratch, gradient, (size_t)c->dense * sizeof(double));
  solve_triangular(c->factor, false, c->scratch, c->dense);
  add_multiple(c->momentum, time, c->scratch, c->dense);
  for (int j = c->dense; j < c->target.size; j++) {
    c->momentum[j] += time * c->scale[j] * gradient[j];
  }
}

static void evaluate(const posterior *target, chain_state *s, bool wanted) {
  s->log_density =
      target->log_density(s->theta, s->gradient, wanted, target->context);
}

static void drift(hamiltonian_chain *c, double time, bool last) {
  double *theta = c->proposal.theta;
  memcpy(c->scratch, c->momentum, (size_t)c->dense * sizeof(double));
  solve_triangular(c->factor, true, c->scratch, c->dense);
  add_multiple(theta, time, c->scratch, c->dense);
  for (int j = c->dense; j < c->target.size; j++) {
    theta[j] += time * c->scale[j] * c->momentum[j];
  }
  evaluate(&c->target, &c->proposal, last);
}

static void integrate(hamiltonian_chain *c, double step, int steps) {
  const size_t bytes = (size_t)c->target.size * sizeof(double);
  memcpy(c->proposal.theta, c->now.theta, bytes);
  memcpy(c->proposal.gradient, c->now.gradient, bytes);
  for (int k = 0; k < steps; k++) {
    kick(c, (k == 0 ? 1 : 2) * OUTER_KICK * step);
    drift(c, step / 2, false);
    kick(c, (1 - 2 * OUTER_KICK) * step);
    drift(c, step / 2, k == steps - 1);
  }
  kick(c, OUTER_KICK * step);
}

/* Returns the chance with which the proposal was accepted. The length varies,
 * so that it cannot keep in step with an orbit. So does the step, so that the
 * chain can enter the places where the posterior is more curved than usual. */
static double transition(hamiltonian_chain *c) {
  const int size = c->target.size;
  for (int j = 0; j < size; j++) {
    c->momentum[j] = norm_rand();
  }
  const double before =
      c->now.log_density - dot(c->momentum, c->momentum, size) / 2;
  const double step = c->step * runif(0.7, 1.3);
  const double steps = ceil(runif(0.5, 1.5) * c->length / c->step);
  integrate(c, step, (int)fmin(MOST_STEPS, steps));
  const double change = c->proposal.log_density -
                        dot(c->momentum, c->momentum, size) / 2 - before;
  const double chance = isfinite(change) ? fmin(1, exp(change)) : 0;
  if (unif_rand() < chance) {
    const chain_state old = c->now;
    c->now = c->proposal;
    c->proposal = old;
  }
  R_CheckUserInterrupt();
  return chance;
}

/* Tuning ------------------------------------------------------------------- */

static void add_gradient(hamiltonian_chain *c) {
  const double *gradient = c->now.gradient;
  for (int j = 0; j < c->dense; j++) {
    add_multiple(c->met.dense + (ptrdiff_t)j * c->dense, gradient[j], gradient,
                 c->dense);
  }
  for (int j = 0; j < c->target.size; j++) {
    c->met.mean[j] += gradient[j];
    c->met.diagonal[j] += gradient[j] * gradient[j];
  }
  c->met.count++;
}

/* From the gradients met, which it then forgets. Few draws estimate the mass
 * poorly, so it is drawn towards a diagonal matrix, and by five draws' worth
 * towards the curvature of a standard normal prior. */
static void renew_mass(hamiltonian_chain *c) {
  const int n = c->dense;
  const gradient_sums met = c->met;
  const double centring = met.count > 1 ? 1.0 / met.count : 0;
  const double trust = met.count / (met.count + n / 4.0) / (met.count + 5);
  for (int j = 0; j < c->target.size; j++) {
    const double centre = centring * met.mean[j];
    const double mass =
        (fmax(0, met.diagonal[j] - centre * met.mean[j]) + 5) / (met.count + 5);
    c->scale[j] = 1 / sqrt(mass);
    for (int k = 0; j < n && k < n; k++) {
      c->factor[j * n + k] =
          j == k ? mass : trust * (met.dense[j * n + k] - centre * met.mean[k]);
    }
  }
  solve_definite(c->factor, c->scratch, n);
  memset(met.mean, 0, (size_t)c->target.size * sizeof(double));
  memset(met.diagonal, 0, (size_t)c->target.size * sizeof(double));
  memset(met.dense, 0, (size_t)n * (size_t)n * sizeof(double));
  c->met.count = 0;
}

/* The step follows the Robbins-Monro rule, afresh for each mass. */
void advance_chain(hamiltonian_chain *c) {
  c->step *= exp(2 * (transition(c) - TARGET_ACCEPTANCE) / (c->met.count + 3));
  add_gradient(c);
}

void follow_target(hamiltonian_chain *c, int window) {
  if (c->met.count >= window) {
    renew_mass(c);
  }
  evaluate(&c->target, &c->now, true);
  advance_chain(c);
}

static hamiltonian_chain new_chain(posterior target, double length) {
  const size_t size = (size_t)target.size;
  const size_t dense = (size_t)imin2(MOST_DENSE, target.shared);
  return (hamiltonian_chain){
      .target = target,
      .now = {new_reals(size), new_reals(size), 0},
      .proposal = {new_reals(size), new_reals(size), 0},
      .momentum = new_reals(size),
      .scratch = new_reals(dense),
      .dense = (int)dense,
      .factor = new_reals(dense * dense),
      .scale = new_reals(size),
      .met = {new_reals(size), new_reals(size), new_reals(dense * dense), 0},
      .step = 0.5,
      .length = length};
}

hamiltonian_chain warm_up(posterior target, const double *start, double length,
                          int iterations) {
  /* The share of the iterations in each. */
  static const double shares[WINDOWS] = {0.1, 0.15, 0.25, 0.5};
  hamiltonian_chain c = new_chain(target, length);
  memcpy(c.now.theta, start, (size_t)target.size * sizeof(double));
  evaluate(&target, &c.now, true);
  add_gradient(&c);
  renew_mass(&c);
  for (int window = 0; window < WINDOWS; window++) {
    while (c.met.count < shares[window] * iterations) {
      advance_chain(&c);
    }
    renew_mass(&c);
  }
  return c;
}
