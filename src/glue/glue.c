#include "glue/glue.h"

#include <math.h>
#include <string.h>

SEXP list_element(SEXP list, const char *name, int type) {
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  const R_xlen_t count = TYPEOF(list) == VECSXP ? Rf_xlength(names) : 0;
  for (R_xlen_t i = 0; i < count; i++) {
    if (strcmp(CHAR(STRING_ELT(names, i)), name) == 0 &&
        (int)TYPEOF(VECTOR_ELT(list, i)) == type) {
      return VECTOR_ELT(list, i);
    }
  }
  Rf_error("saiho: `%s` is missing or of the wrong type.", name);
}

SEXP sized_element(SEXP list, const char *name, int type, R_xlen_t length) {
  SEXP element = list_element(list, name, type);
  if (XLENGTH(element) != length) {
    Rf_error("saiho: `%s` has the wrong length.", name);
  }
  return element;
}

const double *list_reals(SEXP list, const char *name, R_xlen_t length) {
  return REAL(sized_element(list, name, REALSXP, length));
}

const int *list_flags(SEXP list, const char *name, R_xlen_t length) {
  return LOGICAL(sized_element(list, name, LGLSXP, length));
}

double list_real(SEXP list, const char *name) {
  return *list_reals(list, name, 1);
}

bool list_flag(SEXP list, const char *name) {
  return *list_flags(list, name, 1) == TRUE;
}

const int *list_indices(SEXP list, const char *name, R_xlen_t length, int least,
                        int most) {
  const int *values = INTEGER(sized_element(list, name, INTSXP, length));
  for (R_xlen_t i = 0; i < length; i++) {
    if (values[i] < least || values[i] > most) {
      Rf_error("saiho: `%s` is out of range.", name);
    }
  }
  return values;
}

int list_integer(SEXP list, const char *name, int most) {
  return *list_indices(list, name, 1, 0, most);
}

int list_choice(SEXP list, const char *name, const char *const *labels) {
  const char *chosen =
      CHAR(STRING_ELT(sized_element(list, name, STRSXP, 1), 0));
  for (int k = 0; labels[k]; k++) {
    if (strcmp(labels[k], chosen) == 0) {
      return k;
    }
  }
  Rf_error("saiho: `%s` is out of range.", name);
}

static SEXP add_vector(SEXP list, R_xlen_t index, SEXPTYPE type,
                       R_xlen_t length) {
  return SET_VECTOR_ELT(list, index, Rf_allocVector(type, length));
}

double *add_reals(SEXP list, R_xlen_t index, R_xlen_t length) {
  return REAL(add_vector(list, index, REALSXP, length));
}

double *add_unknowns(SEXP list, R_xlen_t index, R_xlen_t length) {
  double *x = add_reals(list, index, length);
  for (R_xlen_t k = 0; k < length; k++) {
    x[k] = NA_REAL;
  }
  return x;
}

void add_copy(SEXP list, R_xlen_t index, const double *x, R_xlen_t n) {
  memcpy(add_reals(list, index, n), x, (size_t)n * sizeof(double));
}

void add_labels(SEXP list, R_xlen_t index, const char *const *labels,
                int count) {
  SEXP text = add_vector(list, index, STRSXP, count);
  for (int k = 0; k < count; k++) {
    SET_STRING_ELT(text, k, Rf_mkChar(labels[k]));
  }
}

double nan_to_na(double x) {
  return isnan(x) ? NA_REAL : x;
}

SEXP contour_to_list(contour curves) {
  const char *names[] = {"piece", "x", "y", ""};
  const R_xlen_t count = (R_xlen_t)curves.count;
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  int *piece = INTEGER(add_vector(list, 0, INTSXP, count));
  double *x = add_reals(list, 1, count);
  double *y = add_reals(list, 2, count);
  for (R_xlen_t i = 0; i < count; i++) {
    piece[i] = curves.vertices[i].piece;
    x[i] = curves.vertices[i].x;
    y[i] = curves.vertices[i].y;
  }
  UNPROTECT(1);
  return list;
}

SEXP new_outlines(R_xlen_t count) {
  const char *names[] = {"curves", "unbounded", ""};
  SEXP outlines = PROTECT(Rf_mkNamed(VECSXP, names));
  add_vector(outlines, 0, VECSXP, count);
  add_vector(outlines, 1, LGLSXP, count);
  UNPROTECT(1);
  return outlines;
}

void set_outline(SEXP outlines, R_xlen_t index, region_outline outline) {
  SET_VECTOR_ELT(VECTOR_ELT(outlines, 0), index,
                 contour_to_list(outline.curves));
  LOGICAL(VECTOR_ELT(outlines, 1))[index] = outline.unbounded;
}

R_xlen_t sum_of_sizes(const int *sizes, R_xlen_t count) {
  R_xlen_t sum = 0;
  for (R_xlen_t i = 0; i < count; i++) {
    sum += sizes[i];
  }
  return sum;
}
