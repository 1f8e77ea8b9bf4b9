/* The joint confidence region of N and M, as Tanaka (1985) drew it. Every other
 * parameter is profiled out. */
#ifndef SAIHO_DEPLETION_SEASON_REGION_H
#define SAIHO_DEPLETION_SEASON_REGION_H

#include "depletion/season_fit.h"
#include "inference/two_parameter.h"

/* For a model of one season, with M unknown. The vertices hold N and M. Memory
 * comes from R_alloc(). */
region_outline season_region(const season_solution *solution,
                             pair_request request);

#endif
