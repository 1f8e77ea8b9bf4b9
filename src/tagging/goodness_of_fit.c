#include "tagging/goodness_of_fit.h"

#include <R_ext/Memory.h>
#include <math.h>

/* In every table the top row has the newer tags. */

/* When the fish released on `occasion`, and those missed on it, were next
 * caught. Returns the number of columns. */
static int released_and_missed(const m_array *all,
                               const occasion_counts *counts, int occasion,
                               column_counts *columns) {
  int count = 0;
  for (int now = occasion + 1; now < all->occasions; now++) {
    column_counts c = {*table_cell(all, occasion, now), 0};
    for (int last = 0; last < occasion; last++) {
      c.bottom += *table_cell(all, last, now);
    }
    columns[count] = c;
    count += counts[now].fished;
  }
  return count;
}

/* The same for the newly marked fish released, and the others released. */
static int new_and_old(const m_array *all, const m_array *newly,
                       const occasion_counts *counts, int occasion,
                       column_counts *columns) {
  int count = 0;
  for (int now = occasion + 1; now < all->occasions; now++) {
    const double top = *table_cell(newly, occasion, now);
    columns[count] =
        (column_counts){top, *table_cell(all, occasion, now) - top};
    count += counts[now].fished;
  }
  return count;
}

static table_test test_next_or_later(const column_counts *columns, int count) {
  column_counts two[2] = {columns[0], row_totals(columns + 1, count - 1)};
  return test_table(two, 2);
}

static table_test test_seen_again(column_counts released, column_counts seen,
                                  trend *ageing) {
  column_counts two[2] = {
      {released.top - seen.top, released.bottom - seen.bottom}, seen};
  add_trend(ageing, two, 2);
  return test_table(two, 2);
}

/* Gives each trend that has any information the same weight. */
static double combine(trend a, trend b) {
  const double sum = (a.variance > 0 ? a.score / sqrt(a.variance) : 0) +
                     (b.variance > 0 ? b.score / sqrt(b.variance) : 0);
  const int count = (a.variance > 0) + (b.variance > 0);
  return count > 0 ? sum / sqrt(count) : NAN;
}

double test_recaptures(const m_array *all, const m_array *newly_marked,
                       const occasion_counts *counts, table_test *tests) {
  const int occasions = all->occasions;
  column_counts *columns =
      (column_counts *)R_alloc((size_t)occasions, sizeof(column_counts));
  for (int i = 0; i < COMPONENT_TESTS * occasions; i++) {
    tests[i] = (table_test){0, 0};
  }
  trend since_release = {0, 0};
  trend since_marking = {0, 0};
  for (int i = 1; i < occasions - 1; i++) {
    int count = released_and_missed(all, counts, i, columns);
    if (count == 0) {
      break;
    }
    add_trend(&since_release, columns, count);
    tests[i + TEST_2CT * occasions] = test_next_or_later(columns, count);
    tests[i + TEST_2CL * occasions] = test_table(columns + 1, count - 1);
    if (newly_marked) {
      const double newly = newly_marked->released[i];
      count = new_and_old(all, newly_marked, counts, i, columns);
      tests[i + TEST_3SR * occasions] =
          test_seen_again((column_counts){newly, all->released[i] - newly},
                          row_totals(columns, count), &since_marking);
      tests[i + TEST_3SM * occasions] = test_table(columns, count);
    }
  }
  return combine(since_release, since_marking);
}
