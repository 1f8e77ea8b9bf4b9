/* Cycles and failed broods, which are the `pattern` of a stock's strengths.
 *
 * Yearly totals add several broods together, and so smooth these away. A prior
 * of smooth strengths alone would then rule out broods that the data allow.
 *
 * In a cycle of period P, every Pth brood belongs to one cycle line, and each
 * line has an effect. Any one brood may also fail, which leaves the next as it
 * would have been.
 *
 * Period 2 is the alternation of odd and even broods, of which the totals say
 * almost nothing. Limits can hold in a river that alternates strongly only if
 * the prior favours that. So the draws are made under such a prior. Most rivers
 * do not alternate, so estimates reweight the draws to the prior that the other
 * periods have. Limits are the wider of the two priors'. */
#ifndef SAIHO_RETURNS_PATTERN_H
#define SAIHO_RETURNS_PATTERN_H

#include "returns/stock.h"

/* Of the periods from 2 up. */
enum { CYCLES = 4, MOST_PERIOD = CYCLES + 1 };

typedef struct {
  int period;
  bool is_favoured;         /* whether its prior favours lines that lie apart */
  double line[MOST_PERIOD]; /* they add to zero */
} cycle;

typedef struct {
  cycle cycles[CYCLES];
  double *failure; /* by brood: the change in its log strength, or 0 */
  int failures;
  double *step; /* scratch, by brood */
} brood_pattern;

/* A stock's priors, relative to those of a river alone. `strength` scales the
 * odds of a failure, and the variances of the innovations and of lines that are
 * nearly equal. `cycles` scales that of lines that lie apart. */
typedef struct {
  double strength;
  double cycles;
  double scatter;
} prior_scales;

/* With no cycle and no failure. Memory comes from R_alloc(). */
brood_pattern start_pattern(const stock *s);

/* Metropolis steps, which use innovation_density(). */
void move_pattern(brood_pattern *p, stock *s, prior_scales scales);

/* The log prior, less what does not depend on `scales`. */
double pattern_prior(const brood_pattern *p, const stock *s,
                     prior_scales scales);

/* The importance weight of this pattern in an estimate. */
double pattern_weight(const brood_pattern *p);

/* Draws the strengths of the broods beyond those that the sampler holds. */
void forecast_broods(const brood_pattern *p, stock *s, prior_scales scales);

#endif
