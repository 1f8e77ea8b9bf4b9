/* Each Jolly-Seber estimate is a function of a few independent binomials, and
 * equals Jolly's when every score is zero. So score_limits() gives intervals
 * that are skewed, respect the fish known to be alive, and survive zeros. */
#ifndef SAIHO_TAGGING_JOLLY_SEBER_LIMITS_H
#define SAIHO_TAGGING_JOLLY_SEBER_LIMITS_H

#include "numerics/univariate.h"
#include "tagging/m_array.h"

enum {
  TERM_MARKED_FRACTION,
  TERM_M,
  TERM_N,
  TERM_PHI, /* from this occasion to the next */
  TERM_B,   /* likewise */
  TERM_P,
  JOLLY_SEBER_TERMS
};

/* The limits of one term on occasion counts[0], which may also read counts[1].
 */
interval jolly_seber_limits(int term, const occasion_counts *counts,
                            double threshold);

#endif
