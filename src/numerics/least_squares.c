#include "numerics/least_squares.h"

void line_add(line *fit, double x, double y, double weight) {
  const double dx = x - fit->mean_x;
  const double dy = y - fit->mean_y;
  const double share = weight / (fit->weight + weight);
  fit->sum_xx += fit->weight * share * dx * dx;
  fit->sum_xy += fit->weight * share * dx * dy;
  fit->mean_x += share * dx;
  fit->mean_y += share * dy;
  fit->weight += weight;
}

double line_slope(const line *fit) {
  return fit->sum_xx > 0 ? fit->sum_xy / fit->sum_xx : 0;
}

double line_at(const line *fit, double x) {
  return fit->mean_y + line_slope(fit) * (x - fit->mean_x);
}
