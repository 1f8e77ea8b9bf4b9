/* One site's catches, in the form that every depletion estimator reads. */
#ifndef SAIHO_DEPLETION_SERIES_H
#define SAIHO_DEPLETION_SERIES_H

#include <stdbool.h>

typedef struct {
  double caught;
  double effort;  /* relative to the site's largest, so in (0, 1] */
  double to_come; /* the catch of this pass and all later ones */
} removal_pass;

/* A chance of capture that is not simply p times the effort. Each array has an
 * element for every pass. */
typedef struct {
  bool exponential;             /* the chance is 1 - exp(-p * effort) */
  const double *survival;       /* from the pass before */
  removal_pass *pass;           /* scratch */
  double *elasticity;           /* scratch */
  struct removal_series *plain; /* scratch */
} capture_link;

/* With relative efforts the capture probability p always ranges over [0, 1].
 * The estimators work with `uncaught` = N - total in place of N: the number
 * present at a pass is then uncaught + to_come, which rounding cannot make
 * negative. */
typedef struct removal_series {
  int passes;
  const removal_pass *pass;
  double total;
  double effort_unit; /* the largest effort, in the user's unit */
  bool equal_effort;
  bool counts;              /* whole fish, as opposed to weights */
  const capture_link *link; /* NULL for the paper's model */
  /* The catch of an earlier pass with a chance of its own. N leaves it out. */
  double set_aside;
} removal_series;

/* `caught` (>= 0) and `effort` (> 0) have `passes` elements, possibly none.
 * The series points into `storage`, which must have room for as many. */
removal_series make_series(const double *caught, const double *effort,
                           int passes, bool counts, removal_pass *storage);

/* The passes that the fish caught got through first, in all. */
double escapes_of_catch(const removal_series *s);

/* Whether the fish caught came earlier, by effort spent, than they would from
 * an infinite population. With equal efforts this is Seber's (1982) condition
 * for a removal estimate to exist: the sum of (passes + 1 - 2 i) * catch is
 * above 0.
 */
bool catches_decline(const removal_series *s);

#endif
