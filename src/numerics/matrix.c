#define USE_FC_LEN_T

#include "numerics/matrix.h"

#include <R_ext/BLAS.h>
#include <R_ext/Lapack.h>
#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

double *new_reals(size_t count) {
  /* R_alloc() gives NULL for nothing, which memset() must not be given. */
  return memset(R_alloc(count + 1, sizeof(double)), 0, count * sizeof(double));
}

double *copy_reals(const double *x, size_t count) {
  return memcpy(new_reals(count), x, count * sizeof(double));
}

double dot(const double *a, const double *b, int n) {
  double sum = 0;
  for (int j = 0; j < n; j++) {
    sum += a[j] * b[j];
  }
  return sum;
}

void add_multiple(double *sum, double weight, const double *x, int n) {
  const int one = 1;
  F77_CALL(daxpy)(&n, &weight, x, &one, sum, &one);
}

bool solve_definite(double *A, double *b, int n) {
  const int one = 1;
  int info = 0;
  if (n > 0) {
    F77_CALL(dposv)("L", &n, &one, A, &n, b, &n, &info FCONE);
  }
  return info == 0;
}

void solve_triangular(const double *factor, bool transposed, double *b, int n) {
  const int one = 1;
  F77_CALL(dtrsv)
  ("L", transposed ? "T" : "N", "N", &n, factor, &n, b, &one FCONE FCONE FCONE);
}

static double one_norm(const double *A, size_t n) {
  double norm = 0;
  for (size_t j = 0; j < n; j++) {
    double sum = 0;
    for (size_t i = 0; i < n; i++) {
      sum += fabs(A[j * n + i]);
    }
    norm = sum <= norm ? norm : sum;
  }
  return norm;
}

double invert(double *A, double *inverse, int n) {
  const size_t size = (size_t)n;
  const double norm = one_norm(A, size);
  for (size_t k = 0; k < size * size; k++) {
    inverse[k] = k % (size + 1) == 0;
  }
  int *pivots = (int *)R_alloc(size, sizeof(int));
  int info = 0;
  F77_CALL(dgesv)(&n, &n, A, &n, pivots, inverse, &n, &info);
  const double condition = norm * one_norm(inverse, size);
  return info == 0 && isfinite(condition) ? condition : INFINITY;
}

/* A row that is empty, or holds anything but numbers, joins the null space. */
static const double *scale_to_unit_diagonal(double *A, size_t n) {
  double *scale = new_reals(n);
  for (size_t j = 0; j < n; j++) {
    const double diagonal = A[j * n + j];
    scale[j] = diagonal > 0 && isfinite(diagonal) ? 1 / sqrt(diagonal) : 1;
  }
  for (size_t k = 0; k < n * n; k++) {
    A[k] = isfinite(A[k]) ? A[k] * scale[k / n] * scale[k % n] : 0;
  }
  return scale;
}

spectrum decompose(double *A, int n, double tolerance) {
  double *values = new_reals((size_t)n);
  spectrum s = {n, 0, scale_to_unit_diagonal(A, (size_t)n), values, A};
  const int work_size = 64 * n;
  int info = 0;
  if (n > 0) {
    double *work = new_reals((size_t)work_size);
    F77_CALL(dsyev)
    ("V", "L", &n, A, &n, values, work, &work_size, &info FCONE FCONE);
  }
  while (info == 0 && s.rank < n && values[n - 1 - s.rank] > tolerance) {
    s.rank++;
  }
  return s;
}

double load_on_spectrum(const spectrum *s, const double *a, double *loading) {
  const int nullity = s->n - s->rank;
  double in_null = 0;
  double in_all = 0;
  for (int k = 0; k < s->n; k++) {
    const double *vector = s->vectors + (size_t)k * (size_t)s->n;
    double along = 0;
    for (int j = 0; j < s->n; j++) {
      along += vector[j] * s->scale[j] * a[j];
    }
    in_all += along * along;
    if (k < nullity) {
      in_null += along * along;
    } else {
      loading[k - nullity] = along / sqrt(s->values[k]);
    }
  }
  return in_all > 0 ? sqrt(in_null / in_all) : 0;
}

double *regular_inverse(const spectrum *s) {
  const size_t n = (size_t)s->n;
  double *inverse = new_reals(n * n);
  double *v = new_reals(n);
  for (size_t k = 0; k < n; k++) {
    const double value = k + (size_t)s->rank < n ? 1 : s->values[k];
    for (size_t j = 0; j < n; j++) {
      v[j] = s->vectors[k * n + j] * s->scale[j];
    }
    for (size_t j = 0; j < n; j++) {
      add_multiple(inverse + j * n, v[j] / value, v, s->n);
    }
  }
  return inverse;
}
