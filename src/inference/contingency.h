/* Tests of whether two rows of counts share one distribution over columns. */
#ifndef SAIHO_INFERENCE_CONTINGENCY_H
#define SAIHO_INFERENCE_CONTINGENCY_H

typedef struct {
  double top;
  double bottom;
} column_counts;

column_counts row_totals(const column_counts *columns, int count);

/* On the chi-square scale. A table that can test nothing has zero for both. */
typedef struct {
  double statistic;
  double dof;
} table_test;

/* Pearson's test, after pooling adjacent columns until every cell expects at
 * least two. If even two columns are too sparse, it is Fisher's exact test,
 * as the chi-square with the same p-value. Overwrites `columns`. */
table_test test_table(column_counts *columns, int count);

/* Mantel's score, which adds over tables: positive if the top row lies further
 * to the right than the bottom one. It needs no pooling. */
typedef struct {
  double score;
  double variance;
} trend;

void add_trend(trend *sum, const column_counts *columns, int count);

#endif
