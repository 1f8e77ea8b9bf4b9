/* The progress bar of cli, which appears once a fit has run for two seconds. */
#ifndef SAIHO_GLUE_PROGRESS_H
#define SAIHO_GLUE_PROGRESS_H

#include "glue/glue.h"
#include "inference/progress.h"

/* Unprotected. */
SEXP start_progress(void);

/* Also lets the user interrupt. Here and below, `bar` may be R's NULL. */
void show_progress(SEXP bar, R_xlen_t done, R_xlen_t total);

void end_progress(SEXP bar);

/* The list of each model's result. It gives back the scratch memory after each.
 */
SEXP fit_each(SEXP models, SEXP (*fit_one)(SEXP, progress));

#endif
