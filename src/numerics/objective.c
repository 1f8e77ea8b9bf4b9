#include "numerics/objective.h"

#include "numerics/matrix.h"

#include <float.h>
#include <math.h>

double rounding_error(double value) {
  return 1e-11 + 16 * DBL_EPSILON * fabs(value);
}

double longest_step(const objective *f, const double *theta, size_t j) {
  return isinf(f->upper[j]) ? 1 + fabs(theta[j]) / 2 : INFINITY;
}

/* Towards the inside of the box, and shorter near a bound, because a likelihood
 * can be singular there. */
static double difference_step(const objective *f, const double *theta,
                              size_t j) {
  const double below = theta[j] - f->lower[j];
  const double above = f->upper[j] - theta[j];
  const double room = fmin(fmin(below, above), fmax(1, fabs(theta[j])));
  return (above < below ? -1e-6 : 1e-6) * fmax(room, 1e-2);
}

static void gradient_beside(const objective *f, double *theta, size_t j,
                            double step, double *gradient) {
  const double at = theta[j];
  theta[j] += step;
  f->value(theta, gradient, f->context);
  theta[j] = at;
}

void hessian_column(const objective *f, double *theta, size_t j,
                    const double *gradient, double *column) {
  const double step = difference_step(f, theta, j);
  gradient_beside(f, theta, j, step, column);
  for (int k = 0; k < f->size; k++) {
    column[k] = (column[k] - gradient[k]) / step;
  }
}

bool is_interior(const objective *f, const double *theta, size_t j) {
  const double behind = theta[j] - difference_step(f, theta, j);
  return behind > f->lower[j] && behind < f->upper[j];
}

double *hessian_at(const objective *f, double *theta, const double *gradient) {
  const size_t n = (size_t)f->size;
  double *hessian = new_reals(n * n);
  double *behind = new_reals(n);
  for (size_t j = 0; j < n; j++) {
    double *column = hessian + j * n;
    if (is_interior(f, theta, j)) {
      gradient_beside(f, theta, j, -difference_step(f, theta, j), behind);
      hessian_column(f, theta, j, behind, column);
      for (size_t k = 0; k < n; k++) {
        column[k] /= 2;
      }
    } else if (f->lower[j] < f->upper[j]) {
      hessian_column(f, theta, j, gradient, column);
    }
    for (size_t k = 0; k < j; k++) {
      column[k] = hessian[k * n + j] = (column[k] + hessian[k * n + j]) / 2;
    }
  }
  return hessian;
}
