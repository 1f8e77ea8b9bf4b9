/* The summary of a tagging study that every open-population method reads, and
 * how it is tallied from capture histories. Occasions count from 0. */
#ifndef SAIHO_TAGGING_M_ARRAY_H
#define SAIHO_TAGGING_M_ARRAY_H

#include <stdbool.h>
#include <stddef.h>

/* An m-array, which Kato and the help pages call the last-capture table.
 * Element [h + i * occasions] of `recaptured` counts the fish caught on
 * occasion i that were last caught on h < i. */
typedef struct {
  int occasions;
  double *released;
  double *recaptured;
} m_array;

typedef struct {
  double *caught;
  m_array all;
  m_array newly_marked; /* only the fish released for the first time */
} recapture_tally;

/* Adds `count` fish with one history to the tally. `seen` has a byte for each
 * occasion. A negative count is fish that were kept when last caught. */
void tally_history(const unsigned char *seen, double count, recapture_tally *t);

/* The table's margins for one occasion, with Kato's symbols. */
typedef struct {
  double caught;     /* n */
  double released;   /* s */
  double marked;     /* m: of those caught, how many had been caught before */
  double seen_again; /* r: of those released, how many were caught later */
  double missed;     /* z: caught before and after, but not now */
  bool fished;       /* if not, all but `missed` are zero */
} occasion_counts;

/* Overwrites `counts`, which has an element for each occasion, and takes every
 * one as fished. */
void count_occasions(const double *caught, const m_array *table,
                     occasion_counts *counts);

/* Overwrites the same for the fish of one history, as in tally_history(). */
void count_history(const unsigned char *seen, double count, int occasions,
                   occasion_counts *counts);

/* The two chances that fix a model's whole last-capture table. */
typedef struct {
  double seen_again; /* that a fish released now is ever caught again */
  double seen_now;   /* that a marked fish yet to be recaptured is caught now */
} occasion_chances;

/* Adds their expectations to the cells h < i of `table->recaptured`. */
void expect_recaptures(const occasion_chances *chances, m_array *table);

static inline double *table_cell(const m_array *table, int last, int now) {
  return table->recaptured + (size_t)now * (size_t)table->occasions + last;
}

#endif
