/* Estimates of a closed population from successive removals, after Akamine's
 * DeLury paper. */
#ifndef SAIHO_DEPLETION_DEPLETION_H
#define SAIHO_DEPLETION_DEPLETION_H

#include "depletion/fit.h"

/* Its name in R. */
const char *depletion_method_name(depletion_method method);

/* Takes any series, however weak, and never raises an error. The limits of N
 * contain its estimate, and none of the three lies below the total catch. */
depletion_fit fit_depletion(const removal_series *series,
                            const depletion_options *options,
                            depletion_passes out);

#endif
