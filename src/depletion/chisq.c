/* Y = sum of (r - n p)^2 / (n p (1 - p)) over passes, where r is the catch and
 * n the number present. Expanded, a term is
 *
 *   r^2 / (n p) + (n - r)^2 / (n (1 - p)) - n,
 *
 * which shows that Y is convex in p and in N, and gives the minima below. The
 * expansion cancels badly when N is large, so Y itself is never found from it.
 */
#include "depletion/objective.h"
#include "numerics/univariate.h"

#include <math.h>

/* A guard against a search that never ends; it takes two or three. */
enum { MOST_NEWTON_STEPS = 100 };

/* Two sums that differ by less than this share are equal but for rounding. */
#define ROUNDING 1e-14

static double chisq_value(const removal_series *s, double uncaught, double p) {
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const double chance = p * s->pass[i].effort;
    const double expected = (uncaught + s->pass[i].to_come) * chance;
    const double residual = s->pass[i].caught - expected;
    /* With no fish left the variance is zero, and so is the residual. */
    if (residual != 0) {
      sum += residual * (residual / (expected * (1 - chance)));
    }
  }
  return sum;
}

/* Some series, such as 0, 2, 0, 0, fit every N equally well. Their slope must
 * come out as zero, or rounding error would pick an estimate. */
static double chisq_slope(const removal_series *s, double uncaught, double p) {
  double surplus = 0;
  double shortfall = 0;
  for (int i = 0; i < s->passes; i++) {
    const double caught = s->pass[i].caught;
    const double present = uncaught + s->pass[i].to_come;
    const double chance = p * s->pass[i].effort;
    const double expected = present * chance;
    const double weight = 1 / (expected * present * (1 - chance));
    surplus += expected * expected * weight;
    shortfall += caught * caught * weight;
  }
  return fabs(surplus - shortfall) < ROUNDING * surplus ? 0
                                                        : surplus - shortfall;
}

/* The roots of the sums that raise p (the fish caught) and lower it (the fish
 * that escaped). dY/dp is zero where up = p * down. */
typedef struct {
  double up;
  double down;
} score_parts;

static score_parts score_in_p(const removal_series *s, double uncaught,
                              double p) {
  double up = 0;
  double down = 0;
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    const double present = uncaught + pass.to_come;
    const double escaped = present - pass.caught;
    if (pass.caught > 0) {
      up += pass.caught * (pass.caught / (present * pass.effort));
    }
    if (escaped > 0) {
      const double spared = 1 - p * pass.effort;
      down += escaped * pass.effort * (escaped / (present * spared * spared));
    }
  }
  return (score_parts){sqrt(up), sqrt(down)};
}

static double p_imbalance(double p, const void *context) {
  const removal_cut *cut = context;
  const score_parts score = score_in_p(cut->series, cut->held, p);
  return p * score.down / score.up - 1;
}

/* With equal efforts every 1 - p * effort is the same, and factors out. */
static double best_equal_p(const removal_series *s, double uncaught) {
  double up = 0;
  double down = 0;
  for (int i = 0; i < s->passes && uncaught + s->pass[i].to_come > 0; i++) {
    const double caught = s->pass[i].caught;
    const double present = uncaught + s->pass[i].to_come;
    const double per_fish = 1 / present;
    up += caught * caught * per_fish;
    down += (present - caught) * (present - caught) * per_fish;
  }
  return up / (up + sqrt(up * down));
}

/* Putting 1 - p, or 1, for each 1 - p * effort brackets the answer. */
static double chisq_best_p(const removal_series *s, double uncaught) {
  if (s->equal_effort) {
    return best_equal_p(s, uncaught);
  }
  const score_parts score = score_in_p(s, uncaught, 0);
  const double low = score.up / (score.up + score.down);
  const removal_cut cut = {s, uncaught};
  return solve_within(p_imbalance, &cut,
                      (interval){low, fmin(1, score.up / score.down)});
}

/* dY/dN is zero where S = sum of r^2 / (n^2 p q) equals a target, the sum of
 * p / q. As 1 / sqrt(S) is concave and almost linear in N, Newton's method on
 * it rises to the root from below in two or three steps. */
static double newton_step(const removal_series *s, double uncaught, double p,
                          double per_target) {
  double sum = 0;
  double fall = 0;
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    if (pass.caught > 0) {
      const double chance = p * pass.effort;
      const double n = uncaught + pass.to_come;
      const double term =
          pass.caught * pass.caught / (n * n * n * chance * (1 - chance));
      sum += term * n;
      fall += term;
    }
  }
  return sum / fall * (sqrt(sum * per_target) - 1);
}

/* Putting one mean n for all of them lowers S, so the N that solves it then is
 * a start just below the root. */
static double chisq_best_uncaught(const removal_series *s, double p) {
  double target = 0;
  double squares = 0;
  double to_come = 0;
  for (int i = 0; i < s->passes; i++) {
    const removal_pass pass = s->pass[i];
    const double chance = p * pass.effort;
    const double weight = 1 / (chance * (1 - chance));
    target += chance * chance * weight;
    squares += pass.caught * pass.caught * weight;
    to_come += pass.caught * pass.caught * weight * pass.to_come;
  }
  const double start = sqrt(squares / target) - to_come / squares;
  double uncaught = start > 0 ? start : 0;
  for (int i = 0; i < MOST_NEWTON_STEPS; i++) {
    const double step = newton_step(s, uncaught, p, 1 / target);
    uncaught += step > 0 ? step : 0;
    /* The error left is of the order of the square of this, and moves Y by the
     * square of that. */
    if (!(step > 1e-4 * uncaught)) {
      break;
    }
  }
  return uncaught;
}

static double chisq_implied_p(const removal_series *s, double uncaught) {
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    if (s->pass[i].caught > 0) {
      const double share = s->pass[i].caught / (uncaught + s->pass[i].to_come);
      sum += share * share;
    }
  }
  return sqrt(sum / s->passes);
}

static double chisq_score(double caught, double present, double chance) {
  const double spared = 1 - chance;
  const double variance = present * chance * spared;
  return (present * chance - caught) / spared *
         (caught * spared + (present - caught) * chance) / variance;
}

const removal_objective removal_chisq = {chisq_value,  chisq_slope,
                                         chisq_best_p, chisq_best_uncaught,
                                         chisq_score,  chisq_implied_p};
