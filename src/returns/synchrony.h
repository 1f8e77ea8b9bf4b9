/* How alike a river and its region are, in one state of the sampler. Each is
 * the share of a variance, from 0 to 1, that comes from the common stock. */
#ifndef SAIHO_RETURNS_SYNCHRONY_H
#define SAIHO_RETURNS_SYNCHRONY_H

#include "returns/region.h"

/* Of the log size of the river's broods, given their releases. */
double brood_synchrony(const chain *c, int index);

/* Of the scatter of its ages. */
double age_synchrony(const chain *c, int index);

#endif
