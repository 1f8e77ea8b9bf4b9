#include "closed/otis_likelihood.h"

#include "closed/chao.h"
#include "closed/logit_normal.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

/* Beyond this variance of the logits, fish are all but certain or uncatchable.
 */
#define MOST_VARIANCE 100

/* N stays within this many times the fish seen. */
#define MOST_FISH 1e5

/* The likelihood ----------------------------------------------------------- */

static double add_binomial(double hits, double trials, double logit,
                           double *slope) {
  *slope += hits - trials * plogis(logit, 0, 1, true, false);
  return hits * logit - trials * log1pexp(logit);
}

/* As logit_normal_histories(), for fish that are all alike. */
static double binomial_histories(const otis_model *m, double unseen,
                                 const double *theta, double *gradient,
                                 double *per_unseen) {
  double unmarked = unseen + fish_seen(m);
  double marked = 0;
  double sum = 0;
  *per_unseen = 0;
  for (int i = 0; i < m->occasions; i++) {
    const int a = logit_of(m, i, false);
    const int b = logit_of(m, i, true);
    sum += add_binomial(m->unmarked[i], unmarked, theta[a], gradient + a) +
           add_binomial(m->caught[i] - m->unmarked[i], marked, theta[b],
                        gradient + b);
    *per_unseen -= log1pexp(theta[a]);
    unmarked -= m->unmarked[i];
    marked += m->unmarked[i] - m->removed[i];
  }
  return sum;
}

/* The derivative of log(N! / unseen!). Two digammas would cancel. */
static double factorial_slope(double unseen, double seen) {
  return unseen < 1e4 ? digamma(unseen + seen + 1) - digamma(unseen + 1)
                      : log1p(seen / (unseen + 0.5));
}

static double negative_log_likelihood(const double *theta, double *gradient,
                                      const void *context) {
  const otis_model *m = context;
  const void *scratch = vmaxget();
  const int size = otis_size(m);
  const double seen = fish_seen(m);
  const double unseen = expm1(theta[0]);
  double *slope = new_reals((size_t)size);
  const double histories =
      (m->kind == OTIS_HETEROGENEOUS ? logit_normal_histories
       : m->kind == OTIS_CHAO
           ? chao_histories
           : binomial_histories)(m, unseen, theta + 1, slope + 1, slope);
  slope[0] = (slope[0] + factorial_slope(unseen, seen)) * (unseen + 1);
  slope[size - 1] -= m->penalty;
  for (int j = 0; gradient && j < size; j++) {
    gradient[j] = -slope[j];
  }
  vmaxset(scratch);
  return lbeta(unseen + 1, seen) - lgammafn(seen) - histories +
         m->penalty * theta[size - 1];
}

objective otis_likelihood(const otis_model *m) {
  const int size = otis_size(m);
  double *lower = new_reals((size_t)size);
  double *upper = new_reals((size_t)size);
  upper[0] = log1p(MOST_FISH * fish_seen(m));
  for (int j = 1; j < size; j++) {
    const bool logit = j <= logit_count(m);
    lower[j] = logit ? -INFINITY : 0;
    upper[j] = logit || m->kind == OTIS_CHAO ? INFINITY : MOST_VARIANCE;
  }
  return (objective){size, lower, upper, negative_log_likelihood, m, false};
}

void otis_start(const otis_model *m, double times, double *theta) {
  const double N = times * fish_seen(m);
  double captures = 0;
  for (int i = 0; i < m->occasions; i++) {
    captures += m->caught[i];
  }
  theta[0] = log1p(N - fish_seen(m));
  for (int j = 1; j < otis_size(m); j++) {
    const bool own = m->by_occasion && j <= m->occasions;
    const double caught = own ? m->caught[j - 1] : captures / m->occasions;
    theta[j] = j <= logit_count(m)    ? log((caught + 0.5) / (N - caught + 0.5))
               : m->kind == OTIS_CHAO ? 1.0 / (m->occasions * m->occasions)
                                      : times / 2;
  }
}

/* Expectations ------------------------------------------------------------- */

/* Follows `fish` of one class. `alive` is scratch, by their captures so far. */
static void follow_class(const otis_model *m, const double *logit, double shift,
                         double fish, double *alive, double *values) {
  const int t = m->occasions;
  memset(alive, 0, ((size_t)t + 1) * sizeof(double));
  alive[0] = fish;
  for (int i = 0; i < t; i++) {
    const double lost = m->removed[i] / fmax(1, m->caught[i]);
    const double first = 1 / (1 + exp(-logit[logit_of(m, i, false)] - shift));
    const double again = 1 / (1 + exp(-logit[logit_of(m, i, true)] - shift));
    values[t + i] += alive[0] * first;
    for (int k = i; k >= 0; k--) {
      const double caught = alive[k] * (k == 0 ? first : again);
      alive[k] -= caught;
      alive[k + 1] += caught * (1 - lost);
      values[k] += caught * lost;
    }
  }
  add_multiple(values, 1, alive + 1, t);
}

void expect_captures(const double *theta, double *values, const void *model) {
  const otis_model *m = model;
  const int t = m->occasions;
  const double N = fish_seen(m) + expm1(theta[0]);
  double *scratch = new_reals((size_t)t + 1);
  memset(values, 0, 3 * (size_t)t * sizeof(double));
  if (m->kind == OTIS_CHAO) {
    chao_chances(m, theta + 1, values);
    for (int k = 0; k < 2 * t; k++) {
      values[k] *= N;
    }
    return;
  }
  const fish_classes classes =
      normal_classes(m->kind == OTIS_HETEROGENEOUS ? theta[t + 1] : 0, t);
  for (int j = 0; j < classes.count; j++) {
    follow_class(m, theta + 1, classes.shift[j], N * classes.weight[j], scratch,
                 values);
  }
  for (int i = 1; m->kind != OTIS_HETEROGENEOUS && i < t; i++) {
    values[2 * t + i] = 1 / (1 + exp(-theta[1 + logit_of(m, i, true)]));
  }
}
