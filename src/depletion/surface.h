/* A removal objective on the unit square. Its coordinates are x = total / N,
 * the fraction removed, and y, which stands for p. The edge x = 0 is an
 * infinite population, and x = 1 a population fished out. Because the data pin
 * down N p, the paper's curved region is nearly straight in these coordinates.
 */
#ifndef SAIHO_DEPLETION_SURFACE_H
#define SAIHO_DEPLETION_SURFACE_H

#include "depletion/fit.h"
#include "depletion/link.h"
#include "inference/profile_2d.h"

typedef struct {
  const removal_series *series;
  const removal_objective *objective;
  local_minima found;
  fit_test test; /* the paper's test of the model, whatever the objective */
  dispersion c_hat;
} removal_surface;

/* Finds the minima of the method's objective, tests the fit and settles
 * the dispersion. Needs at least two passes and a positive total. */
removal_surface minimise_removals(const removal_series *s,
                                  const depletion_options *options);

/* The result points to `r`. */
objective_2d as_objective_2d(const removal_surface *r);

/* The range of N that a range of x stands for. */
interval abundance_range(const removal_series *s, interval x);

/* Finite even at x = 0, where it stands in for infinity. */
double uncaught_at(const removal_series *s, double x);

/* Likewise for p: positive and finite at any y. */
double usable_p(const removal_series *s, double y);

/* The objective, for any uncaught >= 0 and y in [0, 1]. */
double removal_misfit(const removal_surface *r, double uncaught, double y);

#endif
