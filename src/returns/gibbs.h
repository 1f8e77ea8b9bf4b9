/* The Gibbs sampler of the hierarchical model, for a region or a river alone.
 *
 * A saved fit is run again for limits at another level. So for a river alone,
 * under the priors that such a fit keeps, the random numbers must go on being
 * used in the same order. That repeats its draws if it has no fish aged. With
 * those, rounding error alters how many random numbers a draw takes. */
#ifndef SAIHO_RETURNS_GIBBS_H
#define SAIHO_RETURNS_GIBBS_H

#include "returns/region.h"

/* `variance_scale` scales the variances at the start. Memory comes from
 * R_alloc(). */
chain start_chain(const region *g, const returns_priors *priors,
                  double variance_scale);

void gibbs_sweep(chain *c);

/* Draws the broods beyond those that the sampler holds. */
void forecast_chain(chain *c);

/* After that, overwrites `fish` with a draw for each age of a river, in any
 * year, even one before or after its returns. An age is meaningless there if
 * its brood is too. */
void fish_of_year(const chain *c, int index, int year, double *fish);

/* The importance weight of the chain's state in a river's estimates. */
double draw_weight(const chain *c, int index);

#endif
