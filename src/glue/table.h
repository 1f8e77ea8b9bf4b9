/* Structs as rows of a named list of columns, so that R knows each field, and
 * each member of an enum, by its name. */
#ifndef SAIHO_GLUE_TABLE_H
#define SAIHO_GLUE_TABLE_H

#include "glue/glue.h"
#include "inference/dispersion.h"
#include "inference/estimate.h"

#include <stddef.h>

typedef enum { REAL_FIELD, INTEGER_FIELD, FLAG_FIELD, ENUM_FIELD } field_type;

/* A list of these ends in {0}. */
typedef struct {
  const char *name;
  field_type type;
  size_t offset;
  const char *const *labels; /* of an enum */
} field;

#define FIELD(name, type, record, member)                                      \
  { name, type, offsetof(record, member), NULL }

#define ENUM(name, labels, record, member)                                     \
  { name, ENUM_FIELD, offsetof(record, member), labels }

#define PART(name, record, member, part_type, part)                            \
  {                                                                            \
    name, REAL_FIELD, offsetof(record, member) + offsetof(part_type, part),    \
        NULL                                                                   \
  }

#define ESTIMATE(prefix, record, member)                                       \
  PART(prefix "value", record, member, estimate, value),                       \
      PART(prefix "variance", record, member, estimate, variance),             \
      PART(prefix "low", record, member, estimate, limits.low),                \
      PART(prefix "high", record, member, estimate, limits.high)

#define FIT_TEST(record, member)                                               \
  PART("statistic", record, member, fit_test, statistic),                      \
      PART("df", record, member, fit_test, dof),                               \
      PART("p.value", record, member, fit_test, p_value)

#define DISPERSION(record, member)                                             \
  PART("dispersion", record, member, dispersion, value),                       \
      PART("dispersion_df", record, member, dispersion, dof)

/* For a record that is just an estimate. */
extern const field estimate_fields[];

/* Unprotected, with room for that many rows. */
SEXP new_table(const field *fields, R_xlen_t rows);

/* NaN becomes NA. */
void set_row(SEXP table, const field *fields, R_xlen_t row, const void *record);

/* Unprotected: a whole array of records. */
SEXP table_of(const void *records, size_t size, const field *fields,
              R_xlen_t rows);

#define TABLE_OF(records, fields, rows)                                        \
  table_of(records, sizeof *(records), fields, rows)

#endif
