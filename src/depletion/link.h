/* Removals with an exponential link, or with deaths between passes.
 *
 * Of the fish not yet caught, dead or alive, each pass still takes a binomial
 * share. So at any one p these are the paper's removals with other efforts, and
 * its objectives serve unchanged. Without a link, each function here is
 * trivial.
 */
#ifndef SAIHO_DEPLETION_LINK_H
#define SAIHO_DEPLETION_LINK_H

#include "depletion/objective.h"

static inline bool is_exponential(const removal_series *s) {
  return s->link && s->link->exponential;
}

/* A rate p has no ceiling, so the searches use a y in [0, 1] in its place. */
static inline double p_at(const removal_series *s, double y) {
  return is_exponential(s) ? y / (1 - y) : y;
}

static inline double y_at(const removal_series *s, double p) {
  return is_exponential(s) ? 1 / (1 + 1 / p) : p;
}

const removal_series *apply_link(const removal_series *s, double p);

/* A series with no link, whose chances at a positive, finite p are those of
 * `s`. It lies in the link's scratch, so lasts until the next call. */
static inline const removal_series *unlinked(const removal_series *s,
                                             double p) {
  return s->link ? apply_link(s, p) : s;
}

/* For the last unlinked() series: the slope of log(chance) in log(p). */
double elasticity(const removal_series *s, int pass);

/* The y that minimises the objective. */
double best_y_for(const removal_series *s, const removal_objective *objective,
                  double uncaught);

#endif
