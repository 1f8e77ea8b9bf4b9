#include "closed/closed.h"

#include <math.h>

static bool tail_is_passed(double N, const void *context) {
  const tail_test *t = context;
  const double chance = t->chance(N, !t->upper, t->data);
  return t->upper ? chance <= t->tail : chance > t->tail;
}

double first_past(tail_test test, double least) {
  return first_whole(tail_is_passed, &test, (interval){least, INFINITY});
}
