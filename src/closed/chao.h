/* Chao's lower bound as a log-linear model (Rivest and Baillargeon 2007).
 *
 * The log chance of a history is the sum of a log odds for each occasion on
 * which the fish was caught, and a function of its number of captures. However
 * fish differ on the logit scale, that function is convex. N is least if it is
 * straight from no captures to two. */
#ifndef SAIHO_CLOSED_CHAO_H
#define SAIHO_CLOSED_CHAO_H

#include "closed/otis_model.h"

/* As logit_normal_histories(). Memory, here and below, comes from R_alloc(). */
double chao_histories(const otis_model *m, double unseen, const double *theta,
                      double *gradient, double *per_unseen);

/* Overwrites the chances of being caught once, twice and so on, and then the
 * chance of capture on each occasion. `theta` begins at the log odds. */
void chao_chances(const otis_model *m, const double *theta, double *chances);

#endif
