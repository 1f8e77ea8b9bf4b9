/* A weighted least-squares line, accumulated a point at a time. Sums are kept
 * about the means, which avoids the cancellation of the textbook formulas. */
#ifndef SAIHO_NUMERICS_LEAST_SQUARES_H
#define SAIHO_NUMERICS_LEAST_SQUARES_H

/* Start from {0}. */
typedef struct {
  double weight;
  double mean_x;
  double mean_y;
  double sum_xx;
  double sum_xy;
} line;

/* `weight` must be positive. */
void line_add(line *fit, double x, double y, double weight);

/* Zero when all points share one x. */
double line_slope(const line *fit);

double line_at(const line *fit, double x);

#endif
