/* The quantities that an open_model reports, as functions of its parameters. */
#ifndef SAIHO_TAGGING_ESTIMANDS_H
#define SAIHO_TAGGING_ESTIMANDS_H

#include "tagging/open_model.h"

/* The run size is every fish that was ever there on an occasion. The gross one
 * adds those that came and went between two. */
typedef enum {
  OCCASION_TERMS,
  PRODUCTS_ONLY,
  RUN_SIZE,
  GROSS_RUN_SIZE
} open_quantity;

typedef struct {
  open_quantity quantity;
  int survivals; /* the leading levels of each rate, that are to be reported */
  int captures;
  /* Products of survival, each from one place in `counts` up to another. */
  int products;
  const int *from;
  const int *to;
} open_request;

/* For OCCASION_TERMS they run: those levels of survival and of capture, the
 * products and then, for the full model, M, N and the entries on each occasion
 * in turn. The result points to `m`. Memory comes from R_alloc(). */
const estimand *open_estimands(const open_model *m, const open_request *r,
                               int *count);

/* For estimand k, what the number of fish would vary by even if `theta` were
 * the truth; zero for the others. */
double own_variance(const open_model *m, const open_request *r, int k,
                    const double *theta);

#endif
