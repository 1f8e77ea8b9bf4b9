/* Reading a study's last-capture tables, which R keeps as arrays with the group
 * varying slowest. */
#ifndef SAIHO_GLUE_RECAPTURES_H
#define SAIHO_GLUE_RECAPTURES_H

#include "glue/glue.h"
#include "tagging/m_array.h"
#include "tagging/open_estimate.h"

typedef struct {
  int occasions;
  int groups;
  R_xlen_t rows;  /* occasions by groups */
  R_xlen_t cells; /* occasions by rows */
  /* The first group's. These point into R's vectors, and are only to be read.
   */
  m_array first;
  const occasion_counts *counts; /* for each row */
} study;

/* Reads `occasions`, `groups`, `caught`, `released`, `recaptured` and `fished`.
 */
study list_study(SEXP list);

/* Unprotected: an array like `recaptured`, from the chances for each row. */
SEXP expected_recaptures(const study *s, const occasion_chances *chances);

/* Unprotected: list(value, variance, low, high, note). */
SEXP estimates_to_list(const open_estimate *estimates, R_xlen_t count);

#endif
