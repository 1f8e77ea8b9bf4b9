#include "closed/chao.h"

#include <Rmath.h>
#include <math.h>

/* The convex function is a sum of these hinges, from j = 0. */
static double hinge(int captures, int j) {
  return fmax(0, captures - j - 2);
}

static double convex_part(const otis_model *m, const double *theta,
                          int captures) {
  const int logits = logit_count(m);
  const int hinges = otis_size(m) - 1 - logits;
  double sum = 0;
  for (int j = 0; j < hinges; j++) {
    sum += theta[logits + j] * hinge(captures, j);
  }
  return sum;
}

/* Row i, column k is the log weight of all the ways to finish a history that
 * has k captures before occasion i. Its first element is that of all histories.
 */
static const double *backward_weights(const otis_model *m,
                                      const double *theta) {
  const int t = m->occasions;
  const ptrdiff_t n = t + 1;
  double *weight = new_reals((size_t)(n * n));
  for (int k = 0; k <= t; k++) {
    weight[t * n + k] = convex_part(m, theta, k);
  }
  for (int i = t - 1; i >= 0; i--) {
    const double *next = weight + (i + 1) * n;
    for (int k = 0; k <= i; k++) {
      weight[i * n + k] =
          logspace_add(next[k], theta[logit_of(m, i, false)] + next[k + 1]);
    }
  }
  return weight;
}

/* Takes the histories as a Markov chain in the captures so far. Returns the log
 * chance of the empty one. */
static double follow_histories(const otis_model *m, const double *theta,
                               double *chances) {
  const int t = m->occasions;
  const ptrdiff_t n = t + 1;
  const double *weight = backward_weights(m, theta);
  double *share = new_reals((size_t)n);
  share[0] = 1;
  for (int i = 0; i < t; i++) {
    chances[t + i] = 0;
    for (int k = i; k >= 0; k--) {
      const double caught =
          share[k] * exp(theta[logit_of(m, i, false)] +
                         weight[(i + 1) * n + k + 1] - weight[i * n + k]);
      share[k] -= caught;
      share[k + 1] += caught;
      chances[t + i] += caught;
    }
  }
  for (int k = 1; k <= t; k++) {
    chances[k - 1] = share[k];
  }
  return -weight[0];
}

void chao_chances(const otis_model *m, const double *theta, double *chances) {
  follow_histories(m, theta, chances);
}

double chao_histories(const otis_model *m, double unseen, const double *theta,
                      double *gradient, double *per_unseen) {
  const int t = m->occasions;
  const int logits = logit_count(m);
  const int hinges = otis_size(m) - 1 - logits;
  const double N = unseen + fish_seen(m);
  double *chances = new_reals(2 * (size_t)t);
  double *fish = new_reals((size_t)t);
  for (int k = 0; k < m->classes; k++) {
    fish[m->captures[k] - 1] += m->fish[k];
  }
  *per_unseen = follow_histories(m, theta, chances);
  double sum = N * *per_unseen;
  for (int i = 0; i < t; i++) {
    const int logit = logit_of(m, i, false);
    sum += m->caught[i] * theta[logit] + fish[i] * convex_part(m, theta, i + 1);
    gradient[logit] += m->caught[i] - N * chances[t + i];
    for (int j = 0; j < hinges; j++) {
      gradient[logits + j] += (fish[i] - N * chances[i]) * hinge(i + 1, j);
    }
  }
  return sum;
}
