/* Square matrices, by way of LAPACK. All are n by n, in column order. */
#ifndef SAIHO_NUMERICS_MATRIX_H
#define SAIHO_NUMERICS_MATRIX_H

#include <stdbool.h>
#include <stddef.h>

/* Zeros from R_alloc(). */
double *new_reals(size_t count);

double *copy_reals(const double *x, size_t count);

double dot(const double *a, const double *b, int n);

/* Adds weight * x to `sum`. */
void add_multiple(double *sum, double weight, const double *x, int n);

/* Overwrites `b` with the solution of A x = b, and A with its factor. Returns
 * false, leaving both spoilt, unless A is positive definite. */
bool solve_definite(double *A, double *b, int n);

/* Given that lower triangular factor L, overwrites `b` with the solution of
 * L x = b, or of L' x = b. */
void solve_triangular(const double *factor, bool transposed, double *b, int n);

/* Overwrites `inverse`, and spoils A, which need not be symmetric. Returns the
 * condition number in the 1-norm, which is infinite if A is singular. */
double invert(double *A, double *inverse, int n);

/* A positive semi-definite matrix, as its eigenvectors after scaling to a unit
 * diagonal. Eigenvalues below the given tolerance count as zero. */
typedef struct {
  int n;
  int rank;
  const double *scale;
  const double *values;  /* ascending, so the last `rank` are the positive */
  const double *vectors; /* a column for each */
} spectrum;

/* Overwrites A, which the result points into. Memory comes from R_alloc(). */
spectrum decompose(double *A, int n, double tolerance);

/* Overwrites `loading`, of length `rank`, so that the dot product of two
 * loadings is a' A^- b. Returns the share of the length of `a` that lies in the
 * null space, where A has no inverse. */
double load_on_spectrum(const spectrum *s, const double *a, double *loading);

/* A smaller share than this is the error of numerical derivatives. */
#define MOST_UNKNOWN_SHARE 1e-4

/* The inverse, from R_alloc(), as if every zero eigenvalue were one. */
double *regular_inverse(const spectrum *s);

#endif
