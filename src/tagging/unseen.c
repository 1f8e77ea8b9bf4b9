/* There are three kinds of hidden fish: marked ones never seen again, unmarked
 * ones never caught, and unmarked ones first caught later. */
#include "tagging/unseen.h"

static double lost_fish(const occasion_counts *c) {
  return c->released - c->seen_again;
}

static double new_fish(const occasion_counts *c) {
  return c->caught - c->marked;
}

/* Up to occasion k, `spare` becomes the lost fish carried forward to each
 * occasion, with each divided by the chance that it would be lost. */
static double carry_lost(const open_model *m, int k, open_step *s) {
  double carried = 0;
  for (int i = 0; i < k; i++) {
    s[i].spare = carried;
    carried = s[i].phi * (carried * (1 - s[i].p) +
                          per(lost_fish(m->counts + i), s[i].chi));
  }
  return carried;
}

static void trace_lost(const open_model *m, int k, open_step *s, double d) {
  for (int i = k - 1; i >= 0; i--) {
    const double lost = per(lost_fish(m->counts + i), s[i].chi);
    s[i].d_phi += d * (s[i].spare * (1 - s[i].p) + lost);
    s[i].d_p -= d * s[i].phi * s[i].spare;
    s[i].d_chi -= d * s[i].phi * per(lost, s[i].chi);
    d *= s[i].phi * (1 - s[i].p);
  }
}

/* After occasion k, `spare` becomes the later first captures to be credited to
 * one unmarked fish that is left alive on each occasion. */
static double carry_new(const open_model *m, int k, open_step *s) {
  double credit = 0;
  for (int i = m->occasions - 1; i > k; i--) {
    s[i].spare = credit;
    credit = s[i - 1].phi * (credit * (1 - s[i].p) +
                             per(new_fish(m->counts + i), s[i].unmarked));
  }
  return credit;
}

static void trace_new(const open_model *m, int k, open_step *s, double d) {
  for (int i = k + 1; i < m->occasions; i++) {
    const double share = per(new_fish(m->counts + i), s[i].unmarked);
    s[i - 1].d_phi += d * (s[i].spare * (1 - s[i].p) + share);
    s[i].d_p -= d * s[i - 1].phi * s[i].spare;
    s[i].d_unmarked -= d * s[i - 1].phi * per(share, s[i].unmarked);
    d *= s[i - 1].phi * (1 - s[i].p);
  }
}

double unseen_fish(const open_model *m, unseen_stock stock, const double *theta,
                   double *gradient) {
  const int k = stock.occasion;
  open_step *s = project_group(m, 0, theta);
  const double q = 1 - s[k].p;
  const double lost = carry_lost(m, k, s);
  const double credit = carry_new(m, k, s);
  const double unmarked = stock.with_unmarked ? s[k].unmarked : 0;
  const double per_uncaught = (lost + unmarked) * s[k].chi + unmarked * credit;
  if (gradient) {
    s[k].d_p = -per_uncaught;
    s[k].d_chi = q * (lost + unmarked);
    s[k].d_unmarked = stock.with_unmarked ? q * (s[k].chi + credit) : 0;
    trace_lost(m, k, s, q * s[k].chi);
    trace_new(m, k, s, q * unmarked);
    trace_group(m, 0, s, gradient);
  }
  return q * per_uncaught;
}

/* Of `fish` that each have the chance part / whole. */
static double binomial_variance(double fish, double part, double whole) {
  return part < whole ? fish * part / whole * (1 - part / whole) : 0;
}

double unseen_variance(const open_model *m, unseen_stock stock,
                       const double *theta) {
  const int k = stock.occasion;
  const open_step *s = project_group(m, 0, theta);
  double carried = stock.with_unmarked ? s[k].unmarked : 0;
  double variance = carried * (1 - s[k].p) * s[k].chi;
  for (int i = k + 1; i < m->occasions; i++) {
    carried *= (1 - s[i - 1].p) * s[i - 1].phi;
    variance +=
        binomial_variance(new_fish(m->counts + i), carried, s[i].unmarked);
  }
  double hidden = s[k].chi;
  for (int i = k - 1; i >= 0; i--) {
    hidden *= s[i].phi * (1 - s[i + 1].p);
    variance += binomial_variance(lost_fish(m->counts + i), hidden, s[i].chi);
  }
  return variance;
}
