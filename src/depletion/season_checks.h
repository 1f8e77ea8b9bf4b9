/* Score tests for the ways in which a season's index may leave its model. */
#ifndef SAIHO_DEPLETION_SEASON_CHECKS_H
#define SAIHO_DEPLETION_SEASON_CHECKS_H

#include "depletion/season_fit.h"

typedef enum {
  PATTERN_JUMP,       /* a pulse of recruits that the model lacks */
  PATTERN_LATE_START, /* an index that rises over the first steps */
  PATTERN_OUTLIER,    /* one odd step */
  PATTERN_TREND,      /* log q is a line in time */
  PATTERN_OWN_Q,      /* the season's q is not that of its formula */
  PATTERN_SCATTER,    /* its errors are larger than the other seasons' */
  PATTERNS
} season_pattern;

typedef struct {
  season_pattern pattern;
  /* Student's t. Its p-value has Bonferroni's correction for every pattern and
   * step that was tried. All is NaN if none could be. */
  fit_test test;
  /* Of a jump or an outlier, or the first with all the fish available; from 0.
   */
  int row;
  int step;
  /* The highest of any step. At 1, that step alone decides a parameter. */
  double leverage;
  int leverage_step;
} season_check;

/* For each season, the pattern with the least p-value.
 *
 * A pattern that the model lacks passes for a high correlation, which would
 * then hide it. So the tests take the correlation that is left once each
 * season's likeliest pattern has been fitted. Memory comes from R_alloc(). */
const season_check *check_seasons(const season_solution *solution);

#endif
