#include "returns/returns.h"

#include "numerics/matrix.h"

#include <math.h>

/* Beyond this condition number no digit of a solution can be trusted. */
#define SINGULAR 1e14

static double share_in(const river *r, int year, int age) {
  return r->shares[brood_of(r, year, age) * r->ages + age];
}

/* Fills in a year's row of the matrix, and returns its corrected return. */
static double set_equation(const river *r, int year, double *matrix) {
  double inside = 0;
  double all = 0;
  for (int age = 0; age < r->ages; age++) {
    const int column = year - age + r->main_age;
    all += share_in(r, year, age);
    if (column >= 0 && column < r->years) {
      matrix[year + column * r->years] = share_in(r, year, age);
      inside += share_in(r, year, age);
    }
  }
  if (!isnan(r->outside[year])) {
    return r->returns[year] - r->outside[year];
  }
  return inside < all ? r->returns[year] * inside / all : r->returns[year];
}

void fit_banded(const river *r, river_fit out, double *inverse) {
  const size_t n = (size_t)r->years;
  double *matrix = new_reals(n * n);
  double *corrected = new_reals(n);
  for (int year = 0; year < r->years; year++) {
    corrected[year] = set_equation(r, year, matrix);
  }
  *out.check = invert(matrix, inverse, r->years);
  for (int row = 0; row < r->years && *out.check < SINGULAR; row++) {
    const int brood = brood_of(r, row, r->main_age);
    double fish = 0;
    for (int year = 0; year < r->years; year++) {
      fish += inverse[row + year * r->years] * corrected[year];
    }
    out.brood[brood].value = fish;
    for (int k = brood * r->ages; k < (brood + 1) * r->ages; k++) {
      out.cells[k] = fish * r->shares[k];
    }
  }
}

void fit_lag(const river *r, river_fit out) {
  for (int year = 0; year < r->years; year++) {
    const int brood = brood_of(r, year, r->main_age);
    out.brood[brood].value = r->returns[year];
    out.cells[brood * r->ages + r->main_age] = r->returns[year];
  }
}

/* Adds a year's fish of one age to their brood, and their variance to `error`.
 * The half fish keeps an age that a sample missed from seeming certain. */
static void add_aged(const river *r, int year, int age, double all_aged,
                     river_fit out) {
  const double run = r->returns[year];
  const double aged = r->aged[year * r->ages + age];
  const double share = (aged + 0.5) / (all_aged + 1);
  const int brood = brood_of(r, year, age);
  fish_estimate *e = out.brood + brood;
  if (isnan(e->value)) {
    e->value = e->error = 0;
  }
  out.cells[brood * r->ages + age] = run > 0 ? run * aged / all_aged : 0;
  e->value += out.cells[brood * r->ages + age];
  e->error += run > all_aged
                  ? run * (run - all_aged) * share * (1 - share) / all_aged
                  : 0;
}

void fit_composition(const river *r, double errors, river_fit out) {
  for (int year = 0; year < r->years; year++) {
    double all_aged = 0;
    for (int age = 0; age < r->ages; age++) {
      all_aged += r->aged[year * r->ages + age];
    }
    const bool known =
        r->returns[year] == 0 || (r->returns[year] > 0 && all_aged > 0);
    for (int age = 0; age < r->ages && known; age++) {
      add_aged(r, year, age, all_aged, out);
    }
  }
  for (fish_estimate *e = out.brood; e < out.brood + brood_count(r); e++) {
    if (!isnan(e->value)) {
      e->error = sqrt(e->error);
      e->limits = (interval){fmax(0, e->value - errors * e->error),
                             e->value + errors * e->error};
    }
  }
}
