/* Y = sum of (r - n p)^2 / (n p (1 - p)) over passes, where r is the catch and
 * n the number present. Expanded, a term is
 *
 *   r^2 / (n p) + (n - r)^2 / (n (1 - p)) - n,
 *
 * which shows that Y is convex in p and in N, and gives the minima below. The
 * expansion cancels badly when N is large, so Y itself is never found from it.
 */
#include "depletion_objective.h"
#include "solve.h"

#include <math.h>

enum { MAX_NEWTON_STEPS = 100 };

static double chisq_value(const removal_series *s, double uncaught, double p) {
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const double chance = p * s->pass[i].effort;
    const double expected = (uncaught + s->pass[i].to_come) * chance;
    const double miss = s->pass[i].caught - expected;
    /* No variance and no miss, as when no fish are left, is a perfect fit. */
    if (miss != 0) {
      sum += miss * (miss / (expected * (1 - chance)));
    }
  }
  return sum;
}

static double chisq_slope(const removal_series *s, double uncaught, double p) {
  double sum = 0;
  for (int i = 0; i < s->passes; i++) {
    const double chance = p * s->pass[i].effort;
    const double share = s->pass[i].caught / (uncaught + s->pass[i].to_come);
    sum += (chance - share) * (chance + share) / (chance * (1 - chance));
  }
  return sum;
}

/* The roots of the sums that pull p up (the fish caught) and down (the fish
 * that escaped). dY/dp is zero where up = p * down. */
typedef struct {
  double up;
  double down;
} pulls;

static pulls pulls_on_p(const removal_series *s, double uncaught, double p) {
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
  return (pulls){sqrt(up), sqrt(down)};
}

static double p_imbalance(double p, const void *context) {
  const removal_cut *cut = context;
  const pulls pull = pulls_on_p(cut->series, cut->held, p);
  return p * pull.down / pull.up - 1;
}

/* Putting 1 - p, or 1, for each 1 - p * effort brackets the answer. With equal
 * efforts the first of these is exact. */
static double chisq_best_p(const removal_series *s, double uncaught) {
  const pulls pull = pulls_on_p(s, uncaught, 0);
  const double low = pull.up / (pull.up + pull.down);
  if (s->equal_effort) {
    return low;
  }
  const removal_cut cut = {s, uncaught};
  return solve_within(p_imbalance, &cut,
                      (interval){low, fmin(1, pull.up / pull.down)});
}

/* dY/dN is zero where S = sum of r^2 / (n^2 p q) equals the sum of p / q. As
 * 1 / sqrt(S) is concave and almost linear in N, Newton's method on it climbs
 * to the root from below in two or three steps. */
static double newton_step(const removal_series *s, double uncaught, double p) {
  double target = 0;
  double sum = 0;
  double fall = 0;
  for (int i = 0; i < s->passes; i++) {
    const double chance = p * s->pass[i].effort;
    const double weight = 1 / (chance * (1 - chance));
    target += chance * chance * weight;
    if (s->pass[i].caught > 0) {
      const double per_fish = 1 / (uncaught + s->pass[i].to_come);
      const double share = s->pass[i].caught * per_fish;
      sum += share * share * weight;
      fall += share * share * weight * per_fish;
    }
  }
  return sum / fall * (sqrt(sum / target) - 1);
}

static double chisq_best_uncaught(const removal_series *s, double p) {
  double uncaught = 0;
  for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
    const double step = newton_step(s, uncaught, p);
    uncaught += step > 0 ? step : 0;
    /* The error left is of the order of the square of this. */
    if (!(step > 1e-6 * uncaught)) {
      break;
    }
  }
  return uncaught;
}

const removal_objective removal_chisq = {chisq_value, chisq_slope, chisq_best_p,
                                         chisq_best_uncaught};
