#include "depletion/link.h"

#include "numerics/univariate.h"

#include <float.h>
#include <math.h>
#include <stddef.h>

/* Keeps the variance of a catch above zero. */
#define NEARLY_ONE (1 - 4 * DBL_EPSILON)

const removal_series *apply_link(const removal_series *s, double p) {
  const capture_link *link = s->link;
  double alive = 1; /* the share of the uncaught fish */
  double alive_elasticity = 0;
  for (int i = 0; i < s->passes; i++) {
    const double dose = p * s->pass[i].effort;
    const double taken =
        fmin(NEARLY_ONE, link->exponential ? -expm1(-dose) : dose);
    const double slope = link->exponential ? dose * (1 - taken) : dose;
    alive = fmax(1e-100, alive * link->survival[i]);
    const double chance = alive * taken;
    link->pass[i] = s->pass[i];
    link->pass[i].effort = chance / p;
    link->elasticity[i] = slope / taken + alive_elasticity;
    alive_elasticity +=
        chance * link->elasticity[i] / (1 - chance) - slope / (1 - taken);
    alive *= (1 - taken) / (1 - chance);
  }
  *link->plain = *s;
  link->plain->pass = link->pass;
  link->plain->link = NULL;
  link->plain->equal_effort = false;
  return link->plain;
}

double elasticity(const removal_series *s, int pass) {
  return s->link ? s->link->elasticity[pass] : 1;
}

typedef struct {
  const removal_series *series;
  const removal_objective *objective;
  double uncaught;
} linked_cut;

static double slope_in_log_p(double y, const void *context) {
  const linked_cut *cut = context;
  const double p = p_at(cut->series, y);
  const removal_series *plain = unlinked(cut->series, p);
  double sum = 0;
  for (int i = 0; i < plain->passes; i++) {
    const removal_pass pass = plain->pass[i];
    const double present = cut->uncaught + pass.to_come;
    if (present > 0) {
      sum += elasticity(cut->series, i) *
             cut->objective->score(pass.caught, present, p * pass.effort);
    }
  }
  return sum;
}

/* No p so low that it expects under half the catch can be the best. From there
 * the odds of y double until the objective turns upwards. */
double best_y_for(const removal_series *s, const removal_objective *objective,
                  double uncaught) {
  if (!s->link) {
    return objective->best_p(s, uncaught);
  }
  const linked_cut cut = {s, objective, uncaught};
  double odds = s->total / (uncaught + s->total) / (2 * s->passes);
  sample before = sample_at(slope_in_log_p, &cut, odds / (1 + odds));
  while (odds < 1e12) {
    odds *= 2;
    const sample here = sample_at(slope_in_log_p, &cut, odds / (1 + odds));
    if (here.f > 0) {
      return find_root(slope_in_log_p, &cut, before, here, 0).x;
    }
    before = here;
  }
  return 1;
}
