#include "depletion/simulate.h"

#include <Rmath.h>
#include <math.h>

/* A share with the given mean and variance `correlation` * mean * (1 - mean).
 * No share can vary more than all-or-nothing does, at a correlation of 1. */
static double draw_share(double mean, double correlation) {
  if (!(correlation > 0) || mean <= 0 || mean >= 1) {
    return mean;
  }
  if (correlation >= 1) {
    return rbinom(1, mean);
  }
  const double size = 1 / correlation - 1;
  return rbeta(mean * size, (1 - mean) * size);
}

static double draw_catch(removal_truth truth, double present, double chance) {
  if (!truth.counts) {
    return present * draw_share(chance, truth.dispersion / present);
  }
  const double correlation =
      present > 1 ? (truth.dispersion - 1) / (present - 1) : 0;
  return rbinom(present, draw_share(chance, correlation));
}

void simulate_removals(removal_truth truth, const double *chance, int passes,
                       double *caught) {
  double present = truth.counts ? round(truth.N) : truth.N;
  for (int i = 0; i < passes; i++) {
    caught[i] = draw_catch(truth, present, chance[i]);
    present -= caught[i];
  }
}
