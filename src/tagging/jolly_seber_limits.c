#include "tagging/jolly_seber_limits.h"

#include "inference/score_interval.h"

#include <math.h>

static double seen_again(const occasion_counts *c, double z) {
  return score_chance(c->seen_again, c->released, z);
}

static double seen_now(const occasion_counts *c, double z) {
  return score_chance(c->marked, c->marked + c->missed, z);
}

/* Marked fish alive, for each one that is yet to be recaptured. */
static double alive_per_seen(double now, double again) {
  return now < 1 ? now + (1 - now) / again : 1;
}

static double capture_chance(double now, double again) {
  return now > 0 ? now / alive_per_seen(now, again) : 0;
}

static double marked_fraction(const double *z, const void *context) {
  const occasion_counts *c = context;
  return score_chance(c->marked, c->caught, z[0]);
}

static double marked(const double *z, const void *context) {
  const occasion_counts *c = context;
  return c->marked + score_trials(c->missed, seen_again(c, -z[0]), z[1]);
}

static double abundance(const double *z, const void *context) {
  const occasion_counts *c = context;
  const double M = marked(z, c);
  const double p = score_chance(c->marked, M, -z[2]);
  return M + score_trials(c->caught - c->marked, p, z[3]);
}

static double survival(const double *z, const void *context) {
  const occasion_counts *c = context;
  return seen_again(c, z[0]) *
         alive_per_seen(seen_now(c + 1, -z[1]), seen_again(c + 1, -z[2]));
}

static double capture(const double *z, const void *context) {
  const occasion_counts *c = context;
  return capture_chance(seen_now(c, z[0]), seen_again(c, z[1]));
}

/* The unmarked fish on the next occasion, less the survivors of those left
 * unmarked on this one. The recapture rate of this release cancels. That of the
 * next scales the difference, so its effect depends on the sign. */
static double recruits(const double *z, const void *context) {
  const occasion_counts *c = context;
  const double again = seen_again(c, 0);
  const double now = seen_now(c, z[0]);
  const double next = seen_now(c + 1, -z[1]);
  const double unmarked = c[0].caught - c[0].marked;
  const double next_unmarked = c[1].caught - c[1].marked;
  const bool gain = next_unmarked * now > unmarked * (1 - now) * next;
  const double next_again = seen_again(c + 1, gain ? -z[2] : z[2]);
  const double left =
      score_trials(unmarked, capture_chance(now, again), -z[3]) - unmarked;
  return score_trials(next_unmarked, capture_chance(next, next_again), z[4]) -
         again * alive_per_seen(next, next_again) * left;
}

interval jolly_seber_limits(int term, const occasion_counts *counts,
                            double threshold) {
  static const score_function terms[JOLLY_SEBER_TERMS] = {
      [TERM_MARKED_FRACTION] = {marked_fraction, 1},
      [TERM_M] = {marked, 2},
      [TERM_N] = {abundance, 4},
      [TERM_PHI] = {survival, 3},
      [TERM_B] = {recruits, 5},
      [TERM_P] = {capture, 2}};
  /* B is scaled by a recapture rate that could then be zero. */
  if (term == TERM_B && counts[1].seen_again == 0) {
    return (interval){-INFINITY, INFINITY};
  }
  return score_limits(terms[term], counts, threshold);
}
