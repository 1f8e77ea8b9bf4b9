#include "numerics/kronecker.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>
#include <stdbool.h>

/* Above this variance, a normal curve with its skew corrected is close enough.
 */
#define SMOOTH_VARIANCE 10

static bool is_prime(size_t n) {
  for (size_t factor = 2; factor * factor <= n; factor++) {
    if (n % factor == 0) {
      return false;
    }
  }
  return true;
}

/* Each coordinate steps round a circle by the root of its own prime. */
const kronecker_draw *kronecker_points(size_t points, size_t dimensions) {
  kronecker_draw *draws =
      (kronecker_draw *)R_alloc(points * dimensions, sizeof(kronecker_draw));
  size_t prime = 1;
  for (size_t j = 0; j < dimensions; j++) {
    do {
      prime++;
    } while (!is_prime(prime));
    for (size_t i = 0; i < points; i++) {
      const double u = fmod((double)(i + 1) * sqrt((double)prime), 1);
      draws[i * dimensions + j] =
          (kronecker_draw){u, qnorm(u, 0, 1, true, false)};
    }
  }
  return draws;
}

static double count_up_to(double quantile, double size, double chance) {
  const double odds = chance / (1 - chance);
  double term = exp(size * log1p(-chance));
  double count = 0;
  while (quantile > term && count < size && term > 0) {
    quantile -= term;
    term *= odds * (size - count) / (count + 1);
    count++;
  }
  return count;
}

double binomial_quantile(kronecker_draw draw, double size, double chance) {
  const double variance = size * chance * (1 - chance);
  if (variance > SMOOTH_VARIANCE) {
    const double z = draw.normal;
    const double skew = (z * z - 1) * (1 - 2 * chance) / 6;
    return fmin(size,
                fmax(0, round(size * chance + sqrt(variance) * z + skew)));
  }
  return chance <= 0.5 ? count_up_to(draw.uniform, size, chance)
                       : size - count_up_to(1 - draw.uniform, size, 1 - chance);
}
