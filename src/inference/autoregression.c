#include "inference/autoregression.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <math.h>
#include <string.h>

/* The correlation is integrated by the midpoint rule on so many nodes. */
enum { NODES = 25 };

/* A column with less than this share of its length to itself is rounding error.
 */
#define LEAST_OWN_SHARE 1e-9

ar1_errors new_ar1_errors(int rows, const double *lag) {
  ar1_errors e = {rows, lag, 0, new_reals((size_t)rows),
                  new_reals((size_t)rows)};
  set_correlation(&e, 0);
  return e;
}

void set_correlation(ar1_errors *e, double correlation) {
  e->correlation = correlation;
  for (int i = 0; i < e->rows; i++) {
    e->carry[i] = pow(correlation, e->lag[i]);
    e->scale[i] = 1 / sqrt(1 - e->carry[i] * e->carry[i]);
  }
}

ar1_errors some_errors(const ar1_errors *e, int first, int rows) {
  return (ar1_errors){rows, e->lag + first, e->correlation, e->carry + first,
                      e->scale + first};
}

void whiten(const ar1_errors *e, double *x) {
  for (int i = e->rows - 1; i > 0; i--) {
    x[i] = (x[i] - e->carry[i] * x[i - 1]) * e->scale[i];
  }
}

void whiten_transposed(const ar1_errors *e, double *x) {
  for (int i = 1; i < e->rows; i++) {
    x[i] *= e->scale[i];
    x[i - 1] -= e->carry[i] * x[i];
  }
}

double log_determinant(const ar1_errors *e) {
  double sum = 0;
  for (int i = 0; i < e->rows; i++) {
    sum -= 2 * log(e->scale[i]);
  }
  return sum;
}

/* Least squares ------------------------------------------------------------ */

static double *basis_column(const gls_fit *fit, int j) {
  return fit->basis + (size_t)j * (size_t)fit->rows;
}

/* By the modified Gram-Schmidt process. Returns the squared length left. */
static double remove_basis(const gls_fit *fit, double *x) {
  for (int j = 0; j < fit->rank; j++) {
    const double *unit = basis_column(fit, j);
    add_multiple(x, -dot(unit, x, fit->rows), unit, fit->rows);
  }
  return dot(x, x, fit->rows);
}

static void add_column(gls_fit *fit, const ar1_errors *e, const double *x) {
  double *column = basis_column(fit, fit->rank);
  memcpy(column, x, (size_t)fit->rows * sizeof(double));
  whiten(e, column);
  const double whole = sqrt(dot(column, column, fit->rows));
  const double own = sqrt(remove_basis(fit, column));
  if (own > LEAST_OWN_SHARE * whole) {
    for (int i = 0; i < fit->rows; i++) {
      column[i] /= own;
    }
    fit->rank++;
    fit->log_volume += log(own);
    fit->last_variance = 1 / (own * own);
  }
}

gls_fit fit_gls(const ar1_errors *e, linear_model m) {
  const size_t rows = (size_t)e->rows;
  gls_fit fit = {.rows = e->rows,
                 .basis = new_reals(rows * (size_t)m.columns),
                 .residual = copy_reals(m.response, rows)};
  for (size_t j = 0; j < (size_t)m.columns; j++) {
    R_CheckUserInterrupt();
    add_column(&fit, e, m.design + j * rows);
  }
  whiten(e, fit.residual);
  fit.squares = remove_basis(&fit, fit.residual);
  return fit;
}

double explained_share(const gls_fit *fit, const double *z, int first,
                       int rows) {
  double sum = 0;
  for (int j = 0; j < fit->rank; j++) {
    sum += pow(dot(basis_column(fit, j) + first, z, rows), 2);
  }
  return sum / dot(z, z, rows);
}

double added_variable_t(const gls_fit *fit, const double *z, int first,
                        int rows) {
  const double share = 1 - explained_share(fit, z, first, rows);
  if (!(share > LEAST_OWN_SHARE)) {
    return NAN;
  }
  const double own = share * dot(z, z, rows);
  const double effect = dot(fit->residual + first, z, rows) / sqrt(own);
  const double left = fmax(0, fit->squares - effect * effect);
  return effect / sqrt(left / (fit->rows - fit->rank - 1));
}

/* The correlation ---------------------------------------------------------- */

typedef struct {
  double correlation;
  double log_likelihood;
  double log_variance; /* of the last coefficient */
  double dof;
} node;

static node evaluate_node(ar1_errors *e, linear_model m, double correlation) {
  const void *scratch = vmaxget();
  set_correlation(e, correlation);
  const gls_fit fit = fit_gls(e, m);
  vmaxset(scratch);
  const double dof = fit.rows - fit.rank;
  return (node){correlation,
                -(log_determinant(e) + dof * log(fit.squares)) / 2 -
                    fit.log_volume,
                log(fit.squares * fit.last_variance), dof};
}

correlation_estimate estimate_correlation(ar1_errors *e, linear_model m) {
  node nodes[NODES];
  double highest = -INFINITY;
  for (int k = 0; k < NODES; k++) {
    nodes[k] = evaluate_node(e, m, (k + 0.5) / NODES);
    highest = fmax(highest, nodes[k].log_likelihood);
  }
  double total = 0;
  double correlation = 0;
  double mean = 0;
  double square = 0;
  for (const node *n = nodes; n < nodes + NODES; n++) {
    const double weight = exp(n->log_likelihood - highest);
    total += weight;
    correlation += weight * n->correlation;
    mean += weight * n->log_variance;
    square += weight * n->log_variance * n->log_variance;
  }
  /* The log of a variance on d degrees of freedom has a variance of 2 / d. */
  const double added = square / total - pow(mean / total, 2);
  return (correlation_estimate){correlation / total,
                                2 / (2 / nodes->dof + added)};
}
