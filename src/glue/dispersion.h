/* The rules for the dispersion, as R names them. */
#ifndef SAIHO_GLUE_DISPERSION_H
#define SAIHO_GLUE_DISPERSION_H

#include "glue/glue.h"
#include "inference/dispersion.h"

/* From the elements `rule` and `known`. */
dispersion_request list_dispersion(SEXP list);

#endif
