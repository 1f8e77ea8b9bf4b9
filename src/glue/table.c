#include "glue/table.h"

const field estimate_fields[] = {
    FIELD("value", REAL_FIELD, estimate, value),
    FIELD("variance", REAL_FIELD, estimate, variance),
    FIELD("low", REAL_FIELD, estimate, limits.low),
    FIELD("high", REAL_FIELD, estimate, limits.high),
    {0}};

SEXP new_table(const field *fields, R_xlen_t rows) {
  static const SEXPTYPE types[] = {[REAL_FIELD] = REALSXP,
                                   [INTEGER_FIELD] = INTSXP,
                                   [FLAG_FIELD] = LGLSXP,
                                   [ENUM_FIELD] = STRSXP};
  R_xlen_t count = 0;
  while (fields[count].name) {
    count++;
  }
  SEXP table = PROTECT(Rf_allocVector(VECSXP, count));
  SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
  for (R_xlen_t k = 0; k < count; k++) {
    SET_STRING_ELT(names, k, Rf_mkChar(fields[k].name));
    SET_VECTOR_ELT(table, k, Rf_allocVector(types[fields[k].type], rows));
  }
  Rf_setAttrib(table, R_NamesSymbol, names);
  UNPROTECT(2);
  return table;
}

void set_row(SEXP table, const field *fields, R_xlen_t row,
             const void *record) {
  for (R_xlen_t k = 0; fields[k].name; k++) {
    SEXP column = VECTOR_ELT(table, k);
    const void *at = (const char *)record + fields[k].offset;
    switch (fields[k].type) {
    case REAL_FIELD:
      REAL(column)[row] = nan_to_na(*(const double *)at);
      break;
    case INTEGER_FIELD:
      INTEGER(column)[row] = *(const int *)at;
      break;
    case FLAG_FIELD:
      LOGICAL(column)[row] = *(const bool *)at;
      break;
    case ENUM_FIELD:
      SET_STRING_ELT(column, row,
                     Rf_mkChar(fields[k].labels[*(const int *)at]));
    }
  }
}

SEXP table_of(const void *records, size_t size, const field *fields,
              R_xlen_t rows) {
  SEXP table = PROTECT(new_table(fields, rows));
  for (R_xlen_t row = 0; row < rows; row++) {
    set_row(table, fields, row, (const char *)records + (size_t)row * size);
  }
  UNPROTECT(1);
  return table;
}
