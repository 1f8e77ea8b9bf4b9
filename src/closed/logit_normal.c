#include "closed/logit_normal.h"

#include <R_ext/Memory.h>
#include <math.h>

/* In standard deviations. */
#define REACH 8

fish_classes normal_classes(double variance, int occasions) {
  /* The step must resolve both the normal and the likelihood of one fish. */
  const double step = 1 / sqrt(2 + variance * fmax(4, occasions / 2.5));
  const int side = variance > 0 ? (int)(REACH / step) : 0;
  const int count = 2 * side + 1;
  double *shift = new_reals((size_t)count);
  double *weight = new_reals((size_t)count);
  double sum = 0;
  for (int j = 0; j < count; j++) {
    const double z = (j - side) * step;
    shift[j] = z * sqrt(variance);
    sum += weight[j] = exp(-z * z / 2);
  }
  for (int j = 0; j < count; j++) {
    weight[j] /= sum;
  }
  return (fish_classes){count, shift, weight};
}

/* For a class on an occasion. The middle three are sums up to it. */
typedef struct {
  double chance;
  double log_missed;
  double mean;
  double variance;
  double fish; /* of the class, whose exposure ended then */
} cell;

static void fill_cells(fish_classes classes, const double *logit, int occasions,
                       cell *cells) {
  for (int j = 0; j < classes.count; j++) {
    cell sum = {0};
    for (int i = 0; i < occasions; i++) {
      const double x = logit[i] + classes.shift[j];
      const double odds = exp(-fabs(x));
      sum.chance = (x < 0 ? odds : 1) / (1 + odds);
      sum.log_missed -= fmax(0, x) + log1p(odds);
      sum.mean += sum.chance;
      sum.variance += sum.chance * (1 - sum.chance);
      cells[i * classes.count + j] = sum;
    }
  }
}

/* Returns the log chance of one history with that many captures, less their
 * logits. It shares `fish` of them among the classes of `row`, and adds to the
 * derivative in the variance, which is half the second in the shift. */
static double add_history(fish_classes classes, cell *row, int captures,
                          double fish, double *d_variance) {
  double highest = -INFINITY;
  for (int j = 0; j < classes.count; j++) {
    highest = fmax(highest, captures * classes.shift[j] + row[j].log_missed);
  }
  double *share = new_reals((size_t)classes.count);
  double sum = 0;
  for (int j = 0; j < classes.count; j++) {
    sum += share[j] = classes.weight[j] * exp(captures * classes.shift[j] +
                                              row[j].log_missed - highest);
  }
  for (int j = 0; j < classes.count; j++) {
    const double own = fish * share[j] / sum;
    const double residual = captures - row[j].mean;
    row[j].fish += own;
    *d_variance += own * (residual * residual - row[j].variance) / 2;
  }
  return highest + log(sum);
}

double logit_normal_histories(const otis_model *m, double unseen,
                              const double *theta, double *gradient,
                              double *per_unseen) {
  const int t = m->occasions;
  const fish_classes classes = normal_classes(theta[t], t);
  const ptrdiff_t n = classes.count;
  cell *cells = (cell *)R_alloc((size_t)(n * t), sizeof(cell));
  fill_cells(classes, theta, t, cells);
  *per_unseen =
      add_history(classes, cells + (t - 1) * n, 0, unseen, gradient + t);
  double sum = unseen * *per_unseen + dot(m->caught, theta, t);
  for (int k = 0; k < m->classes; k++) {
    sum += m->fish[k] * add_history(classes, cells + (m->exposure[k] - 1) * n,
                                    m->captures[k], m->fish[k], gradient + t);
  }
  for (int j = 0; j < n; j++) {
    double exposed = 0;
    for (int i = t - 1; i >= 0; i--) {
      exposed += cells[i * n + j].fish;
      gradient[i] -= exposed * cells[i * n + j].chance;
    }
  }
  add_multiple(gradient, 1, m->caught, t);
  return sum;
}
