#include "returns/moves.h"

#include "numerics/matrix.h"

#include <Rmath.h>

double sample_information(const river *r, int year, int age) {
  const double *aged = r->aged + (ptrdiff_t)year * r->ages;
  double all = 0;
  for (int k = 0; k < r->ages; k++) {
    all += aged[k];
  }
  return aged[age] * (all - aged[age]) / (all + 1);
}

static bool is_well_aged_year(const stock *s, int year) {
  return s->information != NULL && is_counted(s, year) &&
         s->information[year] > s->precision[s->r->main_age];
}

bool is_well_aged(const stock *s, int first, int last) {
  int well_aged = 0;
  for (int b = first; b <= last; b++) {
    well_aged += is_well_aged_year(s, year_of(s->r, b, s->r->main_age));
  }
  return 2 * well_aged > last - first + 1;
}

/* One year ----------------------------------------------------------------- */

/* Proposes that each age's log fish go up by its `step`, and that all then come
 * down to the return. Unless they are `carried`, the scatter takes the steps.
 * Returns the change in the log density, and the whole
 * `change` in each age's log fish. */
static double propose_own_year(stock *s, int year, const double *step,
                               bool carried, double *change) {
  const int ages = s->r->ages;
  const double *aged = s->r->aged + (ptrdiff_t)year * ages;
  const year_state *now = s->now[year];
  year_state *next = s->next[year];
  double total = 0;
  for (int k = 0; k < ages; k++) {
    next->share[k] = now->share[k] * (step[k] == 0 ? 1 : exp(step[k]));
    total += next->share[k];
  }
  const double down = log(total);
  /* The year's effect takes its part of the fall, by its variance. */
  const double variance = s->year_variance * s->year_spread[year];
  const double pull =
      down * s->all_precision / (1 + variance * s->all_precision);
  const double of_year = pull * variance;
  next->effect = now->effect - of_year;
  double log_ratio = pull * (now->effect - of_year / 2);
  const double shrink = 1 / total;
  for (int k = 0; k < ages; k++) {
    const double moved = (carried ? 0 : step[k]) - down + of_year;
    change[k] = step[k] - down;
    next->share[k] *= shrink;
    next->scatter[k] = now->scatter[k] + moved;
    log_ratio += change[k] * aged[k] -
                 moved * (now->scatter[k] + moved / 2) * s->precision[k];
  }
  return log_ratio;
}

/* Proposes that the fish stay as they are, while their expectation moves by
 * `step`. */
static double propose_scatter(stock *s, int year, const double *step) {
  const year_state *now = s->now[year];
  year_state *next = s->next[year];
  double log_ratio = 0;
  next->effect = now->effect;
  for (int k = 0; k < s->r->ages; k++) {
    next->share[k] = now->share[k];
    next->scatter[k] = now->scatter[k] - step[k];
    log_ratio += step[k] * (now->scatter[k] - step[k] / 2) * s->precision[k];
  }
  return log_ratio;
}

/* The fish of a member follow its common stock, unless they were well aged. */
static double propose_member(stock *m, int year, const double *change) {
  if (!is_counted(m, year)) {
    return 0;
  }
  double step[MOST_AGES];
  for (int k = 0; k < m->r->ages; k++) {
    step[k] = m->loading * change[k];
  }
  return is_well_aged_year(m, year)
             ? propose_scatter(m, year, step)
             : propose_own_year(m, year, step, true, step);
}

static double propose_year(stock *s, int year, const double *step,
                           bool carried) {
  double change[MOST_AGES] = {0};
  double log_ratio = propose_own_year(s, year, step, carried, change);
  for (int i = 0; i < s->member_count; i++) {
    stock *m = s->members + i;
    log_ratio += propose_member(m, year - m->r->first_year, change);
  }
  return log_ratio;
}

static void accept_own_year(stock *s, int year) {
  if (is_counted(s, year)) {
    year_state *old = s->now[year];
    s->now[year] = s->next[year];
    s->next[year] = old;
  }
}

static void accept_year(stock *s, int year) {
  accept_own_year(s, year);
  for (int i = 0; i < s->member_count; i++) {
    accept_own_year(s->members + i, year - s->members[i].r->first_year);
  }
}

/* About the precision of an age's log odds, given everything else. */
static double odds_precision(const stock *s, int year, int age) {
  double sum = s->precision[age] + sample_information(s->r, year, age);
  for (int i = 0; i < s->member_count; i++) {
    const stock *m = s->members + i;
    const int y = year - m->r->first_year;
    if (is_counted(m, y)) {
      sum += square(m->loading) * (is_well_aged_year(m, y)
                                       ? m->precision[age]
                                       : sample_information(m->r, y, age));
    }
  }
  return sum;
}

void move_ages(stock *s) {
  double step[MOST_AGES] = {0};
  for (int y = 0; y < s->r->years; y++) {
    for (int k = 0; k < s->r->ages && is_counted(s, y); k++) {
      step[k] = random_step(2.5 / sqrt(odds_precision(s, y, k)));
      if (metropolis_accepts(propose_year(s, y, step, false))) {
        accept_year(s, y);
      }
      step[k] = 0;
    }
  }
}

/* Several years ------------------------------------------------------------ */

static bool try_years(stock *s, int from, int to, double log_ratio) {
  for (int y = from; y <= to; y++) {
    if (is_counted(s, y)) {
      log_ratio +=
          propose_year(s, y, s->step + (ptrdiff_t)y * s->r->ages, true);
    }
  }
  const bool accepted = metropolis_accepts(log_ratio);
  for (int y = from; y <= to && accepted; y++) {
    accept_year(s, y);
  }
  return accepted;
}

bool try_all_years(stock *s, double log_ratio) {
  return try_years(s, 0, s->r->years - 1, log_ratio);
}

bool try_broods(stock *s, int first, int last, const double *step,
                double log_ratio) {
  const river *r = s->r;
  const int from = imax2(0, year_of(r, first, 0));
  const int to = imin2(r->years - 1, year_of(r, last, r->ages - 1));
  for (int y = from; y <= to; y++) {
    for (int k = 0; k < r->ages; k++) {
      const int b = brood_of(r, y, k);
      s->step[y * r->ages + k] = b >= first && b <= last ? step[b - first] : 0;
    }
  }
  const bool accepted = try_years(s, from, to, log_ratio);
  if (accepted) {
    add_multiple(s->strength.value + first, 1, step, last - first + 1);
  }
  return accepted;
}

void move_broods(stock *s, double size) {
  brood_strengths *strength = &s->strength;
  for (int b = 0; b < strength->broods; b++) {
    if (is_well_aged(s, b, b)) {
      continue;
    }
    const double step = random_step(1.2 * size);
    const double now = strength->value[b];
    const double before = innovation_density(strength, b, b);
    strength->value[b] += step;
    const double after = innovation_density(strength, b, b);
    strength->value[b] = now;
    try_broods(s, b, b, &step, after - before);
  }
}

/* Every age then comes down, so that the usual return stays as it is. */
void move_shares(stock *s) {
  const int ages = s->r->ages;
  const int age = (int)R_unif_index(ages);
  const double rise = random_step(sqrt(s->age_variance[age]));
  double total = 0;
  for (int k = 0; k < ages; k++) {
    total += exp(s->age[k]);
  }
  const double down = log1p(exp(s->age[age]) / total * expm1(rise));
  double log_ratio = 0;
  for (int k = 0; k < ages; k++) {
    const double step = (k == age ? rise : 0) - down;
    log_ratio -=
        step * (s->age[k] - s->age_centre[k] + step / 2) / s->age_variance[k];
    for (int y = 0; y < s->r->years; y++) {
      s->step[y * ages + k] = step;
    }
  }
  if (try_all_years(s, log_ratio)) {
    add_multiple(s->age, 1, s->step, ages);
  }
}
