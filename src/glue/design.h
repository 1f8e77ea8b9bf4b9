/* Reading a design from R/design.R. */
#ifndef SAIHO_GLUE_DESIGN_H
#define SAIHO_GLUE_DESIGN_H

#include "glue/glue.h"
#include "inference/design.h"
#include "inference/mixed_model.h"

/* It has a level for each of `rows` data. `first` and `size` are left at 0. */
rate_model list_design(SEXP list, R_xlen_t rows);

/* It still needs prepare_mixed_model(). */
mixed_model list_mixed_model(SEXP list, int rows);

#endif
