/* Newton's method with Levenberg-Marquardt damping and an active set of bounds.
 * A parameter can end exactly on its bound, and the function may be flat in
 * some directions.
 *
 * R's lbfgsb() would not do: it raises an error on an infinite value, and
 * cannot be given a Hessian to start from. */
#ifndef SAIHO_NUMERICS_NEWTON_H
#define SAIHO_NUMERICS_NEWTON_H

#include "numerics/objective.h"

/* Overwrites `theta`, the start, with the lowest point found. Scratch memory
 * comes from R_alloc() and is given back; the user may interrupt. */
minimum minimise_newton(const objective *problem, double *theta);

#endif
