#include "depletion/uncaught.h"

#include "numerics/matrix.h"

#include <Rmath.h>
#include <math.h>

/* There are at most u fish if a gamma variable of shape u + 1 exceeds the odds
 * times one whose shape is the size. The cube root of a gamma variable is
 * nearly normal, which is the approximation of Camp and Paulson. */
typedef struct {
  uncaught_fish u;
  const double *mean; /* of that product's cube root, for each component */
  const double *variance;
  double probit;
} quantile_search;

static double excess_probit(double log_shape, const void *context) {
  const quantile_search *q = context;
  const double root = exp(log_shape / 3);
  const double noise = 1 / (9 * root * root * root);
  double chance = 0;
  for (int k = 0; k < q->u.count; k++) {
    const double z = (q->mean[k] - root * (1 - noise)) /
                     sqrt(q->variance[k] + root * root * noise);
    chance += q->u.components[k].weight * erfc(z * M_SQRT1_2) / 2;
  }
  return qnorm(fmin(chance, 1), 0, 1, true, false) - q->probit;
}

static quantile_search new_search(uncaught_fish u) {
  double *mean = new_reals((size_t)u.count);
  double *variance = new_reals((size_t)u.count);
  for (int k = 0; k < u.count; k++) {
    const escape_component c = u.components[k];
    const double root = exp((c.log_odds + log(u.size)) / 3);
    mean[k] = root * (1 - 1 / (9 * u.size) + c.variance / 18);
    variance[k] = root * root * (1 / u.size + c.variance) / 9;
  }
  return (quantile_search){u, mean, variance, 0};
}

/* Where the logarithm of the fish would be, if it were normal. */
static double first_guess(const quantile_search *q) {
  double mean = 0;
  double square = 0;
  for (int k = 0; k < q->u.count; k++) {
    const escape_component c = q->u.components[k];
    mean += c.weight * c.log_odds;
    square += c.weight * (c.log_odds * c.log_odds + c.variance);
  }
  const double sd = sqrt(fmax(0, square - mean * mean) + 1 / (1 + q->u.size));
  return log1p(q->u.size * exp(mean + q->probit * sd));
}

static double find_quantile(quantile_search q, double chance) {
  q.probit = qnorm(chance, 0, 1, true, false);
  sample near = sample_at(excess_probit, &q, first_guess(&q));
  const double first = near.f < 0 ? 0.25 : -0.25;
  for (int doublings = 0; doublings < 12; doublings++) {
    const double stride = ldexp(first, doublings);
    const sample far = sample_at(excess_probit, &q, fmax(0, near.x + stride));
    if ((far.f < 0) != (near.f < 0)) {
      return expm1(find_root(excess_probit, &q, near, far, 1e-4).x);
    }
    near = far;
    if (near.x == 0) {
      break;
    }
  }
  return near.f < 0 ? INFINITY : 0;
}

double uncaught_quantile(uncaught_fish u, double chance) {
  return find_quantile(new_search(u), chance);
}

estimate estimate_uncaught(uncaught_fish u, double level, double scale) {
  const quantile_search q = new_search(u);
  const double error =
      scale * (find_quantile(q, ONE_SD) - find_quantile(q, 1 - ONE_SD)) / 2;
  return (estimate){ceil(scale * find_quantile(q, 0.5)),
                    error > 0 ? error * error : NAN,
                    {ceil(scale * find_quantile(q, (1 - level) / 2)),
                     round(scale * find_quantile(q, (1 + level) / 2))}};
}
