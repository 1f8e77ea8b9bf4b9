#include "tagging/m_array.h"

#include <math.h>

void tally_history(const unsigned char *seen, double count,
                   recapture_tally *t) {
  const double fish = fabs(count);
  int last = -1;
  int captures = 0;
  for (int i = 0; i < t->all.occasions; i++) {
    if (!seen[i]) {
      continue;
    }
    t->caught[i] += fish;
    t->all.released[i] += fish;
    if (captures == 0) {
      t->newly_marked.released[i] += fish;
    } else {
      *table_cell(&t->all, last, i) += fish;
      *table_cell(&t->newly_marked, last, i) += captures == 1 ? fish : 0;
    }
    last = i;
    captures++;
  }
  if (count < 0 && captures > 0) {
    t->all.released[last] -= fish;
    t->newly_marked.released[last] -= captures == 1 ? fish : 0;
  }
}

void count_occasions(const double *caught, const m_array *table,
                     occasion_counts *counts) {
  double to_come = 0; /* marked fish that are yet to be recaptured */
  for (int i = 0; i < table->occasions; i++) {
    occasion_counts c = {caught[i], table->released[i], 0, 0, 0, true};
    for (int other = 0; other < table->occasions; other++) {
      c.marked += other < i ? *table_cell(table, other, i) : 0;
      c.seen_again += other > i ? *table_cell(table, i, other) : 0;
    }
    c.missed = to_come - c.marked;
    to_come = c.missed + c.seen_again;
    counts[i] = c;
  }
}

void count_history(const unsigned char *seen, double count, int occasions,
                   occasion_counts *counts) {
  int last = occasions - 1;
  while (last > 0 && !seen[last]) {
    last--;
  }
  bool marked = false;
  for (int i = 0; i < occasions; i++) {
    const double caught = seen[i] ? fabs(count) : 0;
    counts[i] = (occasion_counts){
        .caught = caught,
        .released = i < last || count > 0 ? caught : 0,
        .marked = marked ? caught : 0,
        .seen_again = i < last ? caught : 0,
        .missed = marked && i < last ? fabs(count) - caught : 0,
        .fished = true};
    marked = marked || seen[i];
  }
}

void expect_recaptures(const occasion_chances *chances, m_array *table) {
  for (int last = 0; last < table->occasions; last++) {
    double to_come = table->released[last] * chances[last].seen_again;
    for (int now = last + 1; now < table->occasions; now++) {
      *table_cell(table, last, now) += to_come * chances[now].seen_now;
      to_come *= 1 - chances[now].seen_now;
    }
  }
}
