#include "glue/recaptures.h"

#include "glue/table.h"
#include "tagging/goodness_of_fit.h"

#include <R_ext/Utils.h>
#include <limits.h>
#include <string.h>

/* Histories tallied between two looks for an interrupt. */
enum { HISTORIES_PER_CHECK = 65536 };

static study list_shape(SEXP list) {
  study s = {.occasions = list_integer(list, "occasions", SHRT_MAX),
             .groups = list_integer(list, "groups", INT_MAX)};
  s.rows = (R_xlen_t)s.occasions * s.groups;
  s.cells = s.rows * s.occasions;
  if (s.occasions < 2 || s.rows > INT_MAX) {
    Rf_error("saiho: `occasions` is out of range.");
  }
  return s;
}

static m_array list_table(SEXP list, const study *s) {
  return (m_array){s->occasions,
                   REAL(sized_element(list, "released", REALSXP, s->rows)),
                   REAL(sized_element(list, "recaptured", REALSXP, s->cells))};
}

/* The table of another group, given the first's. */
static m_array group_table(m_array first, int group) {
  const size_t row = (size_t)group * (size_t)first.occasions;
  return (m_array){first.occasions, first.released + row,
                   first.recaptured + row * (size_t)first.occasions};
}

study list_study(SEXP list) {
  study s = list_shape(list);
  s.first = list_table(list, &s);
  const double *caught = list_reals(list, "caught", s.rows);
  occasion_counts *counts =
      (occasion_counts *)R_alloc((size_t)s.rows, sizeof(occasion_counts));
  for (int group = 0, row = 0; group < s.groups; group++, row += s.occasions) {
    const m_array table = group_table(s.first, group);
    count_occasions(caught + row, &table, counts + row);
  }
  const int *fished = list_flags(list, "fished", s.rows);
  for (R_xlen_t row = 0; row < s.rows; row++) {
    counts[row].fished = fished[row] == TRUE;
  }
  s.counts = counts;
  return s;
}

static double *cleared(double *x, R_xlen_t length) {
  return memset(x, 0, (size_t)length * sizeof(double));
}

SEXP expected_recaptures(const study *s, const occasion_chances *chances) {
  SEXP expected = Rf_allocVector(REALSXP, s->cells);
  const m_array first = {s->occasions, s->first.released,
                         cleared(REAL(expected), s->cells)};
  for (int group = 0; group < s->groups; group++, chances += s->occasions) {
    m_array table = group_table(first, group);
    expect_recaptures(chances, &table);
  }
  return expected;
}

static const char *const notes[] = {[NOTE_NONE] = "",
                                    [NOTE_FIRST_OCCASION] = "first_occasion",
                                    [NOTE_LAST_OCCASION] = "last_occasion",
                                    [NOTE_NO_CATCH] = "no_catch",
                                    [NOTE_NO_RELEASE] = "no_release",
                                    [NOTE_NEVER_RECAPTURED] =
                                        "never_recaptured",
                                    [NOTE_NO_MARKED] = "no_marked",
                                    [NOTE_ABOVE_ONE] = "above_one",
                                    [NOTE_NEGATIVE] = "negative",
                                    [NOTE_BOUNDARY] = "boundary",
                                    [NOTE_CONFOUNDED] = "confounded",
                                    [NOTE_UNDETERMINED] = "undetermined",
                                    [NOTE_NOT_FISHED] = "not_fished"};

SEXP estimates_to_list(const open_estimate *estimates, R_xlen_t count) {
  static const field fields[] = {
      FIELD("value", REAL_FIELD, open_estimate, value),
      FIELD("variance", REAL_FIELD, open_estimate, variance),
      FIELD("low", REAL_FIELD, open_estimate, limits.low),
      FIELD("high", REAL_FIELD, open_estimate, limits.high),
      ENUM("note", notes, open_estimate, note),
      {0}};
  return TABLE_OF(estimates, fields, count);
}

/* `seen` has a column of bytes for each history, and `group` counts from 1. */
SEXP r_recaptures_tally(SEXP histories) {
  const study s = list_shape(histories);
  const R_xlen_t n = XLENGTH(list_element(histories, "count", REALSXP));
  const double *count = list_reals(histories, "count", n);
  const int *group = list_indices(histories, "group", n, 1, s.groups);
  const Rbyte *seen =
      RAW(sized_element(histories, "seen", RAWSXP, n * s.occasions));
  const char *names[] = {"caught",       "released",       "recaptured",
                         "new_released", "new_recaptured", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *out[5];
  for (int k = 0; k < 5; k++) {
    const R_xlen_t length = k == 2 || k == 4 ? s.cells : s.rows;
    out[k] = cleared(add_reals(result, k, length), length);
  }
  const m_array all = {s.occasions, out[1], out[2]};
  const m_array newly_marked = {s.occasions, out[3], out[4]};
  for (R_xlen_t k = 0; k < n; k++, seen += s.occasions) {
    if (k % HISTORIES_PER_CHECK == 0) {
      R_CheckUserInterrupt();
    }
    const int g = group[k] - 1;
    recapture_tally tally = {out[0] + (R_xlen_t)g * s.occasions,
                             group_table(all, g), group_table(newly_marked, g)};
    tally_history(seen, count[k], &tally);
  }
  UNPROTECT(1);
  return result;
}

SEXP r_recaptures_counts(SEXP list) {
  static const field fields[] = {
      FIELD("marked", REAL_FIELD, occasion_counts, marked),
      FIELD("seen_again", REAL_FIELD, occasion_counts, seen_again),
      FIELD("missed", REAL_FIELD, occasion_counts, missed),
      {0}};
  const study s = list_study(list);
  return TABLE_OF(s.counts, fields, s.rows);
}

static const char *const test_names[] = {[TEST_2CT] = "2.CT",
                                         [TEST_2CL] = "2.CL",
                                         [TEST_3SR] = "3.SR",
                                         [TEST_3SM] = "3.Sm"};

/* `statistic` and `df` run by occasion, test and group; `ageing` by group.
 * `newly_marked` is NULL, or has a `released` and `recaptured` of its own. */
SEXP r_recaptures_tests(SEXP list, SEXP newly_marked) {
  const study s = list_study(list);
  const bool histories = !Rf_isNull(newly_marked);
  const m_array first_new = list_table(histories ? newly_marked : list, &s);
  const int each = COMPONENT_TESTS * s.occasions;
  table_test *tests = (table_test *)R_alloc((size_t)each, sizeof(table_test));
  const char *names[] = {"statistic", "df", "ageing", "names", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  add_labels(result, 3, test_names, COMPONENT_TESTS);
  double *statistic = add_reals(result, 0, COMPONENT_TESTS * s.rows);
  double *dof = add_reals(result, 1, COMPONENT_TESTS * s.rows);
  double *ageing = add_reals(result, 2, s.groups);
  for (int group = 0; group < s.groups; group++) {
    R_CheckUserInterrupt();
    const m_array all = group_table(s.first, group);
    const m_array newly = group_table(first_new, group);
    ageing[group] = nan_to_na(
        test_recaptures(&all, histories ? &newly : NULL,
                        s.counts + (R_xlen_t)group * s.occasions, tests));
    for (int k = 0; k < each; k++) {
      *statistic++ = tests[k].statistic;
      *dof++ = tests[k].dof;
    }
  }
  UNPROTECT(1);
  return result;
}
