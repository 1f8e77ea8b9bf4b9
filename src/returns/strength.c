#include "returns/strength.h"

#include "numerics/matrix.h"

#include <Rmath.h>

/* The degrees of freedom of the innovations' tails. The first brood has no
 * forerunner, so it varies twice as much. */
#define INNOVATION_DOF 4
#define FIRST_WEIGHT 0.25
#define MOST_PERSISTENCE 0.98

brood_strengths start_strengths(const river *r, double typical,
                                double variance) {
  const size_t room = (size_t)brood_count(r) + (size_t)r->horizon;
  const brood_strengths s = {.broods = brood_count(r) + 1,
                             .released = r->released,
                             .value = new_reals(room),
                             .pattern = new_reals(room),
                             .weight = new_reals(room),
                             .typical = typical,
                             .mean = typical,
                             .variance = variance};
  for (int b = 0; b < s.broods; b++) {
    s.value[b] = typical;
    s.weight[b] = b == 0 ? FIRST_WEIGHT : 1;
  }
  return s;
}

static double excess(const brood_strengths *s, int brood) {
  return s->value[brood] - s->mean - s->release_effect * s->released[brood] -
         s->pattern[brood];
}

static double innovation(const brood_strengths *s, int brood) {
  return excess(s, brood) -
         (brood > 0 ? s->persistence * excess(s, brood - 1) : 0);
}

double innovation_density(const brood_strengths *s, int first, int last) {
  double sum = 0;
  for (int b = first; b <= last + 1 && b < s->broods; b++) {
    const double z2 = square(innovation(s, b)) / s->variance;
    sum -= b == 0 ? FIRST_WEIGHT * z2 / 2
                  : (INNOVATION_DOF + 1) / 2.0 * log(1 + z2 / INNOVATION_DOF);
  }
  return sum;
}

void update_innovations(brood_strengths *s, variance_prior prior) {
  double squares = prior.dof * prior.scale;
  for (int b = 0; b < s->broods; b++) {
    const double e2 = square(innovation(s, b));
    if (b > 0) {
      s->weight[b] =
          rchisq(INNOVATION_DOF + 1) / (INNOVATION_DOF + e2 / s->variance);
    }
    squares += s->weight[b] * e2;
  }
  s->variance = squares / rchisq(prior.dof + s->broods);
}

double innovation_prior(const brood_strengths *s, variance_prior prior) {
  return dgamma(1 / s->variance, prior.dof / 2, 2 / (prior.dof * prior.scale),
                true);
}

/* What a brood's innovation says of an unknown that is `now`, and that takes
 * `slope` times itself away from the innovation. */
static void observe_innovation(const brood_strengths *s, int brood, double now,
                               double slope, normal_conditional *n) {
  observe(n, innovation(s, brood) + slope * now, slope,
          s->weight[brood] / s->variance);
}

normal_conditional strength_given_others(const brood_strengths *s, int brood) {
  normal_conditional n = {0, 0};
  observe_innovation(s, brood, s->value[brood], -1, &n);
  if (brood + 1 < s->broods) {
    observe_innovation(s, brood + 1, s->value[brood], s->persistence, &n);
  }
  return n;
}

/* For the coefficient of a covariate, which is `now`. */
static void observe_covariate(const brood_strengths *s, const double *covariate,
                              double now, normal_conditional *n) {
  for (int b = 0; b < s->broods; b++) {
    const double before = b > 0 ? s->persistence * covariate[b - 1] : 0;
    observe_innovation(s, b, now, covariate[b] - before, n);
  }
}

void observe_direction(const brood_strengths *s, const double *direction,
                       normal_conditional *x) {
  observe_covariate(s, direction, 0, x);
}

/* Twice the fry are expected to give twice the adults. */
void update_level(brood_strengths *s) {
  normal_conditional mean = normal_prior(s->typical, square(2));
  for (int b = 0; b < s->broods; b++) {
    observe_innovation(s, b, s->mean, b > 0 ? 1 - s->persistence : 1, &mean);
  }
  s->mean = draw_normal(mean);
  normal_conditional effect = normal_prior(1, square(0.5));
  observe_covariate(s, s->released, s->release_effect, &effect);
  s->release_effect = draw_normal(effect);
}

void update_persistence(brood_strengths *s) {
  normal_conditional n = normal_prior(0.4, square(0.4));
  for (int b = 1; b < s->broods; b++) {
    observe_innovation(s, b, s->persistence, excess(s, b - 1), &n);
  }
  const double proposal = draw_normal(n);
  if (fabs(proposal) < MOST_PERSISTENCE) {
    s->persistence = proposal;
  }
}

void forecast_strength(brood_strengths *s, int brood) {
  s->value[brood] = 0;
  s->value[brood] =
      sqrt(s->variance) * rt(INNOVATION_DOF) - innovation(s, brood);
}
