/* TEST 2 and TEST 3: contingency tests of the assumption that all marked fish
 * have the same future, whatever their past. They hold for any survival and
 * capture probabilities. */
#ifndef SAIHO_TAGGING_GOODNESS_OF_FIT_H
#define SAIHO_TAGGING_GOODNESS_OF_FIT_H

#include "inference/contingency.h"
#include "tagging/m_array.h"

/* TEST 2 compares
 * the fish released on an occasion with the marked fish missed on it; TEST 3,
 * among those released, the newly marked with the rest. */
enum {
  TEST_2CT, /* caught on the next occasion, or later? */
  TEST_2CL, /* if later, when? */
  TEST_3SR, /* ever caught again? */
  TEST_3SM, /* if so, when? */
  COMPONENT_TESTS
};

/* Overwrites tests[occasion + component * occasions]. Without `newly_marked`,
 * which may be NULL, TEST 3 has no degrees of freedom. Scratch memory comes
 * from R_alloc().
 *
 * Returns a standard normal score, or NaN, that is high if older tags drop out
 * of the recaptures sooner than newer ones. */
double test_recaptures(const m_array *all, const m_array *newly_marked,
                       const occasion_counts *counts, table_test *tests);

#endif
