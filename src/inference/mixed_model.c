#include "inference/mixed_model.h"

#include "numerics/matrix.h"

#include <math.h>
#include <string.h>

int level_count(const mixed_model *m) {
  int count = 0;
  for (int k = 0; k < m->terms; k++) {
    count += m->levels[k];
  }
  return count;
}

int shrunken_count(const mixed_model *m) {
  int count = 0;
  for (int k = 0; k < m->terms; k++) {
    count += m->levels[k] > 1 ? m->levels[k] : 0;
  }
  return count;
}

void prepare_mixed_model(mixed_model *m, int first_term, int first_level) {
  m->first_term = first_term;
  m->first_level = first_level;
  m->effect = new_reals((size_t)level_count(m));
  m->scratch = new_reals((size_t)level_count(m));
  m->predictor = new_reals((size_t)m->rows);
  m->d_predictor = new_reals((size_t)m->rows);
}

/* A level's parameter is its effect over its approximate posterior standard
 * deviation, which is the prior's over the square root of this. That is a
 * partly non-centred parameter, which suits weak and strong data alike. */
static double precision_gain(const mixed_model *m, int level, double sd) {
  return 1 + sd * sd * m->information[level];
}

void predict_rows(const mixed_model *m, const double *theta) {
  const double *z = theta + m->first_level;
  memset(m->predictor, 0, (size_t)m->rows * sizeof(double));
  for (int k = 0, first = 0; k < m->terms; first += m->levels[k], k++) {
    const double own = theta[m->first_term + k];
    double mean = 0;
    m->effect[first] = own;
    for (int j = first; m->levels[k] > 1 && j < first + m->levels[k]; j++) {
      m->effect[j] = own * z[0] / sqrt(precision_gain(m, j, own));
      z++;
      mean += m->weight[j] * m->effect[j];
    }
    const int *level = m->level + (ptrdiff_t)k * m->rows;
    const double *value = m->value + (ptrdiff_t)k * m->rows;
    for (int i = 0; i < m->rows; i++) {
      m->predictor[i] += value[i] * (m->effect[level[i]] - mean);
    }
  }
}

/* For the `count` levels from `first`, whose parameters are `z`. `total` is the
 * derivative in a shift of them all, and `d_sd` is added to. */
static double trace_levels(const mixed_model *m, int first, int count,
                           double total, double sd, const double *z,
                           double *d_z, double *d_sd) {
  double log_prior = 0;
  for (int j = 0; j < count; j++) {
    const int level = first + j;
    const double shrunk = 1 / precision_gain(m, level, sd);
    const double slope =
        (m->scratch[level] - m->weight[level] * total) * sqrt(shrunk);
    const double square = z[j] * z[j] * shrunk;
    d_z[j] = slope * sd - z[j] * shrunk;
    *d_sd +=
        shrunk * (slope * z[j] + (square - 1) * sd * m->information[level]);
    log_prior += (log(shrunk) - square) / 2;
  }
  return log_prior;
}

double trace_rows(const mixed_model *m, const double *theta, double *gradient) {
  double log_prior = 0;
  memset(m->scratch, 0, (size_t)level_count(m) * sizeof(double));
  for (int k = 0, first = 0, z = m->first_level; k < m->terms;
       first += m->levels[k], k++) {
    const int *level = m->level + (ptrdiff_t)k * m->rows;
    const double *value = m->value + (ptrdiff_t)k * m->rows;
    const double total = dot(value, m->d_predictor, m->rows);
    const double own = theta[m->first_term + k];
    double *d_own = gradient + m->first_term + k;
    *d_own = -own / (m->prior[k] * m->prior[k]);
    log_prior += own * *d_own / 2;
    if (m->levels[k] == 1) {
      *d_own += total;
      continue;
    }
    for (int i = 0; i < m->rows; i++) {
      m->scratch[level[i]] += value[i] * m->d_predictor[i];
    }
    log_prior += trace_levels(m, first, m->levels[k], total, own, theta + z,
                              gradient + z, d_own);
    z += m->levels[k];
  }
  return log_prior;
}
