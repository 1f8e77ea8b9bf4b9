/* The quantities that an open_model reports, as functions of its parameters. */
#ifndef SAIHO_TAGGING_ESTIMANDS_H
#define SAIHO_TAGGING_ESTIMANDS_H

#include "inference/estimand.h"
#include "tagging/open_model.h"

/* The estimands run: each level of survival, each level of capture, the
 * survival from each of the model's `skipping` occasions and then, for the full
 * model, M, N and the entries on each occasion in turn. */
int open_estimand_count(const open_model *m);

/* Where M begins. */
int first_number_of_fish(const open_model *m);

/* The result points to `m`. Memory comes from R_alloc(). */
const estimand *open_estimands(const open_model *m);

#endif
