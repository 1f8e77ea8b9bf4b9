/* Tags returned from a release in each of several years. Each release is
 * multinomial over the years of return, and not being returned.
 *
 * Brownie's model has a survival S and a recovery rate f for each year.
 * Hoenig's derives those from instantaneous rates F and M, by Baranov's
 * equation. */
#ifndef SAIHO_MORTALITY_TAG_RETURNS_MODEL_H
#define SAIHO_MORTALITY_TAG_RETURNS_MODEL_H

#include "inference/design.h"
#include "inference/redundancy.h"

typedef struct {
  int releases; /* the first years each have one, perhaps of no fish */
  int years;
  const double *released;
  const double *recovered; /* the years of each release in turn */
  bool instantaneous;
  /* Brownie's parameters. The last year has no survival. */
  rate_model survival;
  rate_model recovery;
  const double *duration; /* from each year to the next, if some are skipped */
  /* Hoenig's are M, the levels of F and, unless `mixed`, as many again for tags
   * in their first year. They are in `unit`s, and F is effort times its level.
   */
  int levels;
  const int *level;
  const double *effort;
  bool mixed;
  double tagged; /* the share that survive tagging, times that reported */
  double unit;
} tag_returns_model;

int tag_returns_size(const tag_returns_model *m);

/* The negative log-likelihood, less its multinomial coefficients. The result
 * points to `m`. Memory comes from R_alloc(). */
objective tag_returns_likelihood(const tag_returns_model *m);

/* Overwrites the chance of each cell of `recovered`. */
void return_chances(const double *theta, double *chances, const void *model);

/* Where F for a year is among Hoenig's parameters. */
static inline int fishing_place(const tag_returns_model *m, int year,
                                bool new_tags) {
  return 1 + m->level[year] + (new_tags && !m->mixed ? m->levels : 0);
}

#endif
