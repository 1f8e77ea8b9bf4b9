#include "numerics/multinomial.h"

#include <Rmath.h>

void draw_multinomial(double total, double *cells, int count) {
  double left = total;
  double expected_left = total;
  for (int i = 0; i < count; i++) {
    const double chance =
        cells[i] < expected_left ? cells[i] / expected_left : 1;
    expected_left -= cells[i];
    cells[i] = cells[i] > 0 ? rbinom(left, chance) : 0;
    left -= cells[i];
  }
}
