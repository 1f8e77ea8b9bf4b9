#include "returns/synchrony.h"

/* What a stock's own terms make of a brood, given its release. */
static double brood_effect(const stock *s, int brood) {
  const brood_strengths *b = &s->strength;
  double sum =
      b->value[brood] - b->mean - b->release_effect * b->released[brood];
  for (int k = 0, y = year_of(s->r, brood, 0); k < s->r->ages; k++, y++) {
    sum += is_counted(s, y) ? s->r->shares[k] * s->now[y]->effect : 0;
  }
  return sum;
}

static double brood_variance(const stock *s, int first, int count) {
  double sum = 0;
  double squares = 0;
  for (int b = first; b < first + count; b++) {
    const double x = brood_effect(s, b);
    sum += x;
    squares += x * x;
  }
  return squares / count - square(sum / count);
}

static double shared_part(double loading, double common, double own) {
  return 1 / (1 + own / (square(loading) * common));
}

double brood_synchrony(const chain *c, int index) {
  const stock *s = c->stocks + index;
  const int count = brood_count(s->r);
  return shared_part(s->loading,
                     brood_variance(common_stock(c), s->r->first_year, count),
                     brood_variance(s, 0, count));
}

/* Each age counts by its share. */
double age_synchrony(const chain *c, int index) {
  const stock *s = c->stocks + index;
  double common = 0;
  double own = 0;
  for (int k = 0; k < s->r->ages; k++) {
    common += s->r->shares[k] / common_stock(c)->precision[k];
    own += s->r->shares[k] / s->precision[k];
  }
  return shared_part(s->loading, common, own);
}
