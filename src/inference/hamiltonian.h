/* Draws from any smooth posterior by Hamiltonian Monte Carlo.
 *
 * The mass matrix is the covariance of the gradient, which is the posterior's
 * mean curvature. It is learnt during a warm-up, as is the step size. Random
 * numbers are R's. */
#ifndef SAIHO_INFERENCE_HAMILTONIAN_H
#define SAIHO_INFERENCE_HAMILTONIAN_H

#include <stdbool.h>

typedef struct {
  int size;
  /* The mass matrix is dense for so many of the first parameters, and diagonal
   * for the rest. Put first those that many data share. */
  int shared;
  /* Overwrites the gradient of the log density. It returns the log density
   * itself, less any constant, only if that is `wanted`. */
  double (*log_density)(const double *theta, double *gradient, bool wanted,
                        const void *context);
  const void *context;
} posterior;

/* The log density of independent normal priors on `count` parameters, less a
 * constant. Overwrites its gradient. */
double normal_priors(const double *theta, const double *mean, const double *sd,
                     int count, double *gradient);

typedef struct {
  double *theta;
  double *gradient;
  double log_density;
} chain_state;

/* Sums of the gradients met, and of their products where the mass needs them.
 */
typedef struct {
  double *mean;
  double *diagonal;
  double *dense;
  int count;
} gradient_sums;

typedef struct {
  posterior target;
  chain_state now;
  chain_state proposal;
  double *momentum;
  double *scratch;
  int dense;
  double *factor; /* Cholesky's, of the dense part of the mass matrix */
  double *scale;  /* of each other parameter: its mass to the power -1/2 */
  gradient_sums met;
  double step;
  /* The mean length of a trajectory, in standard deviations given the other
   * parameters. */
  double length;
} hamiltonian_chain;

typedef struct {
  int draws;
  int warm_up;
  double length; /* as in a hamiltonian_chain */
} sampling_plan;

/* A chain that has run `iterations` from `start`, to tune itself and to find
 * the posterior. Memory comes from R_alloc(), and the user may interrupt. */
hamiltonian_chain warm_up(posterior target, const double *start, double length,
                          int iterations);

/* Moves `now` to the next draw. The step goes on adapting, by ever less. */
void advance_chain(hamiltonian_chain *c);

/* The same for a target that drifts slowly from draw to draw. The chain renews
 * its mass after every `window` draws. */
void follow_target(hamiltonian_chain *c, int window);

#endif
