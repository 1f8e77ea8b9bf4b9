/* The likelihood of an open population.
 *
 * Given their release, marked fish follow the Cormack-Jolly-Seber model (Jolly
 * 1965; Seber 1965). That alone gives survival and capture, and losses on
 * capture drop out. The full model adds the unmarked fish: recruits are
 * Poisson, so the unmarked catches are too. With every rate free and no bound
 * met, its estimates are Jolly's.
 *
 * Only each occasion's counts enter, so a value or gradient takes time in
 * proportion to the occasions, whatever the number of fish. */
#ifndef SAIHO_TAGGING_LIKELIHOOD_H
#define SAIHO_TAGGING_LIKELIHOOD_H

#include "inference/redundancy.h"
#include "tagging/open_model.h"

/* The negative log-likelihood, with its bounds. The result points to `m`.
 * Memory comes from R_alloc(). */
objective open_likelihood(const open_model *m);

/* Each occasion's two chances and its unmarked catch. */
exhaustive_summary open_summary(const open_model *m, const double *typical);

#endif
