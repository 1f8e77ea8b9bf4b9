#include "mortality/sightings_methods.h"

#include "numerics/least_squares.h"

#include <math.h>

static line times_of_fish(const sighting_series *s) {
  line times = {0};
  for (int i = 0; i < s->surveys; i++) {
    if (s->count[i] > 0) {
      line_add(&times, s->time[i], 0, s->count[i]);
    }
  }
  return times;
}

static interval time_range(const sighting_series *s) {
  interval range = {INFINITY, 0};
  for (int i = 0; i < s->surveys; i++) {
    range =
        (interval){fmin(range.low, s->time[i]), fmax(range.high, s->time[i])};
  }
  return range;
}

/* The right-hand side of equation 1: the mean time that M leads us to expect.
 */
static double expected_time(const sighting_series *s, double M) {
  const double first = time_range(s).low;
  double sum = 0;
  double weights = 0;
  for (int i = 0; i < s->surveys; i++) {
    const double weight = exp(-M * (s->time[i] - first));
    sum += weight * s->time[i];
    weights += weight;
  }
  return sum / weights;
}

/* How much earlier the fish seen were, on average, than the surveys. */
static double sighting_lead(const sighting_series *s) {
  const double lead = expected_time(s, 0) - times_of_fish(s).mean_x;
  return fabs(lead) > 1e-12 * time_range(s).high ? lead : 0;
}

/* The full likelihood ------------------------------------------------------ */

static double negative_log_likelihood(const double *theta, double *gradient,
                                      const void *context) {
  const sighting_series *s = context;
  double sum = 0;
  double slope[2] = {0, 0};
  for (int i = 0; i < s->surveys; i++) {
    const double seen = s->count[i];
    const double unseen = s->released - seen;
    const double chance = sighting_chance(theta, s->time[i]);
    sum += seen > 0 ? seen * (log(theta[1]) - theta[0] * s->time[i]) : 0;
    sum += unseen > 0 ? unseen * log1p(-chance) : 0;
    const double surplus =
        seen - (unseen > 0 ? unseen * chance / (1 - chance) : 0);
    slope[0] += surplus * s->time[i];
    slope[1] -= surplus / theta[1];
  }
  for (int j = 0; gradient && j < 2; j++) {
    gradient[j] = slope[j];
  }
  return -sum;
}

pair_model sighting_model(const sighting_series *s) {
  const double share = times_of_fish(s).weight / (s->released * s->surveys);
  return (pair_model){negative_log_likelihood,
                      s,
                      {1 / time_range(s).high, fmin(share, 0.9)},
                      {INFINITY, 1}};
}

/* The partial likelihood --------------------------------------------------- */

typedef struct {
  const sighting_series *series;
  double held;
} sighting_cut;

/* A fraction from 1 down to 0 stands in for M, to give a finite range. */
static double loss_for(const sighting_series *s, double fraction) {
  return (1 - fraction) / (fraction * time_range(s).high);
}

static double first_equation(double fraction, const void *context) {
  const sighting_cut *cut = context;
  return expected_time(cut->series, loss_for(cut->series, fraction)) -
         cut->held;
}

static double second_equation(double alpha, const void *context) {
  const sighting_cut *cut = context;
  double gradient[2];
  negative_log_likelihood((double[]){cut->held, alpha}, gradient, cut->series);
  return gradient[1] * alpha;
}

bool solve_partial(const sighting_series *s, double *theta) {
  const sighting_cut times = {s, times_of_fish(s).mean_x};
  if (times.held <= time_range(s).low * (1 + 1e-12)) {
    return false;
  }
  theta[0] = sighting_lead(s) > 0
                 ? loss_for(s, solve_within(first_equation, &times,
                                            (interval){1e-12, 1}))
                 : 0;
  const sighting_cut loss = {s, theta[0]};
  theta[1] = solve_within(second_equation, &loss, (interval){1e-100, 1});
  return theta[1] < 1;
}

/* The weighted regression -------------------------------------------------- */

/* Each log is weighted by the inverse of its binomial variance. A zero has no
 * log, and a full count no variance. */
bool solve_log_line(const sighting_series *s, double *theta) {
  line l = {0};
  for (int i = 0; i < s->surveys; i++) {
    const double share = s->count[i] / s->released;
    if (share <= 0 || share >= 1) {
      return false;
    }
    line_add(&l, s->time[i], log(share), s->count[i] / (1 - share));
  }
  theta[0] = fmax(0, -line_slope(&l));
  theta[1] = exp(l.mean_y + theta[0] * l.mean_x);
  return theta[1] < 1;
}
