/* One site's catches, in the form that every depletion estimator reads. */
#ifndef SAIHO_DEPLETION_SERIES_H
#define SAIHO_DEPLETION_SERIES_H

#include <stdbool.h>

typedef struct {
  double caught;
  double effort;  /* relative to the site's largest, so in (0, 1] */
  double to_come; /* the catch of this pass and all later ones */
} removal_pass;

/* With relative efforts the capture probability p always ranges over [0, 1].
 * The estimators work with `uncaught` = N - total in place of N: the number
 * present at a pass is then uncaught + to_come, which rounding cannot make
 * negative. */
typedef struct {
  int passes;
  const removal_pass *pass;
  double total;
  double effort_unit; /* the largest effort, in the user's unit */
  bool equal_effort;
  bool counts; /* whole fish, as opposed to weights */
} removal_series;

/* `caught` (>= 0) and `effort` (> 0) have `passes` elements, possibly none.
 * The series points into `storage`, which must have room for as many. */
removal_series make_series(const double *caught, const double *effort,
                           int passes, bool counts, removal_pass *storage);

#endif
