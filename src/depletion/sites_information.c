#include "depletion/sites_information.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

/* The few parameters that one series involves. The first is its own effect. */
typedef struct {
  int count;
  int *parameter;
  int *place;       /* of each shared parameter among those, or 0 */
  double *d_chance; /* the gradients of these logarithms, for one pass */
  double *d_cell;
  double *d_left;
  double *mean;   /* of d_cell, over the fish caught */
  double *matrix; /* their information */
} local;

static local new_local(const sites_model *m, size_t size) {
  const size_t longest = (size_t)longest_series(m);
  const size_t most = 2 + (size_t)m->fixed + ((size_t)m->factors + 1) * longest;
  local l = {.parameter = (int *)R_alloc(most, sizeof(int)),
             .place = memset(R_alloc(size, sizeof(int)), 0, size * sizeof(int)),
             .d_chance = new_reals(most),
             .d_cell = new_reals(most),
             .d_left = new_reals(most),
             .mean = new_reals(most),
             .matrix = new_reals(most * most)};
  return l;
}

static void include(local *l, int parameter) {
  if (l->place[parameter] == 0) {
    l->place[parameter] = l->count;
    l->parameter[l->count++] = parameter;
  }
}

static int deviations_of(const site *s, int pass) {
  return s->at.ratio > s->at.later && pass > 1 ? pass - 1 : 0;
}

static void list_parameters(local *l, const site *s) {
  const sites_model *m = s->model;
  for (int a = 1; a < l->count; a++) {
    l->place[l->parameter[a]] = 0;
  }
  l->count = 1;
  for (int j = s->at.ratio; j < s->at.log_sd; j++) {
    include(l, j);
  }
  for (int j = 0; j < deviations_of(s, s->passes - 1); j++) {
    include(l, s->at.later + j);
  }
  for (int k = 0; k < s->passes * m->factors; k++) {
    include(l, m->effect[s->row * (size_t)m->factors + (size_t)k]);
  }
}

/* Overwrites `out` with the gradient of a function of pass i, given those in
 * its logit and in its log fall. */
static void chain(const local *l, const site *s, int i, double by_logit,
                  double by_fall, double *out) {
  const sites_model *m = s->model;
  const size_t row = s->row + (size_t)i;
  memset(out, 0, (size_t)l->count * sizeof(double));
  out[0] = by_logit;
  out[l->place[s->at.ratio]] = by_fall * mean_exponent(i);
  for (int j = 0; j < deviations_of(s, i); j++) {
    out[l->place[s->at.later + j]] = by_fall;
  }
  for (int j = 0; j < m->fixed; j++) {
    out[l->place[s->at.fixed + j]] =
        by_logit * m->design[row * (size_t)m->fixed + (size_t)j];
  }
  for (int k = 0; k < m->factors; k++) {
    out[l->place[m->effect[row * (size_t)m->factors + (size_t)k]]] = by_logit;
  }
}

static void add_square(const local *l, double weight, const double *x) {
  for (int a = 0; weight != 0 && a < l->count; a++) {
    for (int b = a; b < l->count; b++) {
      l->matrix[a * l->count + b] += weight * x[a] * x[b];
    }
  }
}

/* Of two multinomials: the unmarked catch by pass, and the marked fish. */
static void set_information(const local *l, const site *s, double *score) {
  const size_t n = (size_t)l->count;
  const double marked = s->model->marked[s->index];
  const double fish = s->weight * s->total;
  memset(l->matrix, 0, n * n * sizeof(double));
  memset(l->d_left, 0, n * sizeof(double));
  memset(l->mean, 0, n * sizeof(double));
  for (int i = 0; i < s->passes; i++) {
    const site_pass *pass = s->pass + i;
    chain(l, s, i, pass->logit_score, pass->fall_score, l->d_cell);
    for (size_t a = 1; a < n; a++) {
      score[l->parameter[a]] += l->d_cell[a];
    }
    chain(l, s, i, pass->slope, pass->slope > 0, l->d_chance);
    for (size_t a = 0; a < n; a++) {
      l->d_cell[a] = l->d_left[a] + l->d_chance[a];
      l->mean[a] += pass->cell / s->taken * l->d_cell[a];
      l->d_left[a] -= capture_odds(pass) * l->d_chance[a];
    }
    add_square(l, (fish / s->taken + marked) * pass->cell, l->d_cell);
  }
  add_square(l, -fish, l->mean);
  add_square(l, marked * s->left, l->d_left);
}

/* Integrating out the own effect leaves the Schur complement. */
static void add_information(const local *l, double prior_precision, size_t size,
                            double *information) {
  const double *with_own = l->matrix;
  for (int a = 1; a < l->count; a++) {
    for (int b = a; b < l->count; b++) {
      const size_t j = (size_t)l->parameter[a];
      const size_t k = (size_t)l->parameter[b];
      information[j < k ? j * size + k : k * size + j] +=
          l->matrix[a * l->count + b] -
          with_own[a] * with_own[b] / (with_own[0] + prior_precision);
    }
  }
}

void differentiate_sites(const sites_model *m, const double *shared,
                         double *modes, sites_derivatives *out) {
  const void *scratch = vmaxget();
  site s = start_sites(m);
  const size_t size = (size_t)s.at.size;
  local l = new_local(m, size);
  out->log_likelihood = 0;
  memset(out->score, 0, size * sizeof(double));
  memset(out->information, 0, size * size * sizeof(double));
  while (next_site(&s)) {
    if (m->marked[s.index] == 0 && (s.passes < 2 || s.total == 0)) {
      continue;
    }
    s.mode = modes[s.index];
    const site_posterior own = integrate_site(&s, shared);
    modes[s.index] = s.mode;
    out->log_likelihood += own.log_likelihood;
    out->score[size - 1] += own.square - 1;
    out->information[size * size - 1] += 2 * own.own_share * own.own_share;
    list_parameters(&l, &s);
    set_information(&l, &s, out->score);
    add_information(&l, exp(-2 * shared[size - 1]), size, out->information);
  }
  vmaxset(scratch);
}
