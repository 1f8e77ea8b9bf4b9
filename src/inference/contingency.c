#include "inference/contingency.h"

#include <Rmath.h>
#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Pearson's statistic is far from chi-square if a cell expects fewer fish. */
enum { LEAST_EXPECTED = 2 };

/* Of the hypergeometric distribution, on either side; see fisher(). */
enum { EXACT_TERMS = 40 };

static double size_of(column_counts c) {
  return c.top + c.bottom;
}

static column_counts joined(column_counts a, column_counts b) {
  return (column_counts){a.top + b.top, a.bottom + b.bottom};
}

column_counts row_totals(const column_counts *columns, int count) {
  column_counts totals = {0, 0};
  for (int j = 0; j < count; j++) {
    totals = joined(totals, columns[j]);
  }
  return totals;
}

static int smallest_column(const column_counts *columns, int count) {
  int smallest = 0;
  for (int j = 1; j < count; j++) {
    smallest = size_of(columns[j]) <= size_of(columns[smallest]) ? j : smallest;
  }
  return smallest;
}

static bool is_sparse(column_counts c, column_counts totals) {
  return size_of(c) * fmin(totals.top, totals.bottom) <
         LEAST_EXPECTED * size_of(totals);
}

/* Joins the smallest column to its smaller neighbour, for as long as it is
 * sparse. Returns the number of columns left, at least two. */
static int pool_columns(column_counts *columns, int count,
                        column_counts totals) {
  for (; count > 2; count--) {
    int j = smallest_column(columns, count);
    if (!is_sparse(columns[j], totals)) {
      break;
    }
    if (j == count - 1 ||
        (j > 0 && size_of(columns[j - 1]) < size_of(columns[j + 1]))) {
      j--;
    }
    columns[j + 1] = joined(columns[j], columns[j + 1]);
    memmove(columns + j, columns + j + 1,
            (size_t)(count - j - 1) * sizeof *columns);
  }
  return count;
}

static double pearson(const column_counts *columns, int count,
                      column_counts totals) {
  const double share = totals.top / size_of(totals);
  double sum = 0;
  for (int j = 0; j < count; j++) {
    const double residual = columns[j].top - size_of(columns[j]) * share;
    sum += residual * residual / (size_of(columns[j]) * share * (1 - share));
  }
  return sum;
}

/* Two-sided. `x` is the cell that expects under two, so values more than
 * EXACT_TERMS above it add nothing. */
static double fisher(column_counts c, column_counts totals) {
  const bool top = totals.top < totals.bottom;
  const double x = top ? c.top : c.bottom;
  const double few = top ? totals.top : totals.bottom;
  const double many = size_of(totals) - few;
  const double observed = dhyper(x, few, many, size_of(c), true) + 1e-7;
  double log_p = -INFINITY;
  const double first = x > EXACT_TERMS ? x : 0;
  for (int step = 0; step <= 2 * EXACT_TERMS; step++) {
    const double chance = dhyper(first + step, few, many, size_of(c), true);
    if (isfinite(chance) && chance <= observed) {
      log_p = logspace_add(log_p, chance);
    }
  }
  return log_p > -1e-12 ? 0 : qchisq(log_p, 1, false, true);
}

table_test test_table(column_counts *columns, int count) {
  const column_counts totals = row_totals(columns, count);
  count = pool_columns(columns, count, totals);
  if (count < 2 || totals.top == 0 || totals.bottom == 0) {
    return (table_test){0, 0};
  }
  const column_counts least = columns[smallest_column(columns, count)];
  if (size_of(least) == 0) {
    return (table_test){0, 0};
  }
  return (table_test){is_sparse(least, totals)
                          ? fisher(least, totals)
                          : pearson(columns, count, totals),
                      count - 1};
}

void add_trend(trend *sum, const column_counts *columns, int count) {
  const column_counts totals = row_totals(columns, count);
  const double all = size_of(totals);
  if (all < 2) {
    return;
  }
  double mean = 0;
  for (int j = 0; j < count; j++) {
    mean += j * size_of(columns[j]) / all;
  }
  for (int j = 0; j < count; j++) {
    sum->score += (j - mean) * columns[j].top;
    sum->variance += (j - mean) * (j - mean) * size_of(columns[j]) *
                     totals.top * totals.bottom / (all * (all - 1));
  }
}
