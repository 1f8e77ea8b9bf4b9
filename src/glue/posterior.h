/* What the glue of every model that inference/hamiltonian.h samples needs. */
#ifndef SAIHO_GLUE_POSTERIOR_H
#define SAIHO_GLUE_POSTERIOR_H

#include "glue/glue.h"
#include "inference/hamiltonian.h"

sampling_plan list_sampling_plan(SEXP list);

/* Makes element `index` of a protected list a matrix of zeros. */
double *add_zeros(SEXP list, R_xlen_t index, int rows, int columns);

/* list(gradient, log_density), unprotected, so that the tests can check the one
 * against the other. `theta` may be longer than the target needs. */
SEXP posterior_at(posterior target, SEXP theta);

#endif
