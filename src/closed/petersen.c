#include "closed/closed.h"

#include <Rmath.h>
#include <limits.h>
#include <math.h>

/* phyper() adds terms one by one. Past this variance that takes too long, and
 * the normal curve is right to a thousandth of a standard deviation. */
#define VAST_VARIANCE 1e7

static double fish_seen(marked_sample s) {
  return s.marked + s.caught - s.recaptured;
}

/* The chance of at most `s.recaptured` marks, or of more if not `lower`. The
 * table is turned so that its counted cell can fall to zero, which keeps
 * phyper() from stepping through impossible values. */
static double recapture_tail(double N, bool lower, const void *data) {
  const marked_sample s = *(const marked_sample *)data;
  const double unmarked = N - s.marked;
  const double mean = s.caught * s.marked / N;
  const double variance = mean * unmarked / N * (N - s.caught) / (N - 1);
  if (variance > VAST_VARIANCE) {
    return pnorm(s.recaptured + 0.5, mean, sqrt(variance), lower, false);
  }
  if (s.recaptured > mean) {
    const double missed = fmin(s.marked, s.caught) - s.recaptured - 1;
    const double more = fmax(s.marked, s.caught);
    return phyper(missed, N - more, more, fmin(s.marked, s.caught), !lower,
                  false);
  }
  return unmarked < s.caught
             ? phyper(N - fish_seen(s), unmarked, s.marked, N - s.caught, lower,
                      false)
             : phyper(s.recaptured, s.marked, unmarked, s.caught, lower, false);
}

/* A larger population makes few recaptures more likely. */
static double limit_of(marked_sample s, double tail, bool upper, double least) {
  return first_past((tail_test){recapture_tail, &s, tail, upper}, least);
}

static interval exact_limits(marked_sample s, double tail) {
  const marked_sample fewer = {s.marked, s.caught, s.recaptured - 1};
  return (interval){limit_of(s, tail, false, fish_seen(s)),
                    s.recaptured == 0
                        ? INFINITY
                        : limit_of(fewer, tail, true, fish_seen(s)) - 1};
}

/* With a prior of 1 / ((N + 1) (N + 2)), the posterior chance of at most N is
 * that of at most these recaptures with one more marked, one more caught and
 * two more in the population. */
static interval bayes_limits(marked_sample s, double tail) {
  const marked_sample more = {s.marked + 1, s.caught + 1, s.recaptured};
  return (interval){limit_of(more, tail, false, fish_seen(more)) - 2,
                    limit_of(more, tail, true, fish_seen(more)) - 2};
}

static estimate point_estimate(marked_sample s, petersen_method method) {
  const double marked = s.marked + (method == PETERSEN_CHAPMAN);
  const double caught = s.caught + (method != PETERSEN_PLAIN);
  const double recaptured = s.recaptured + (method != PETERSEN_PLAIN);
  const double N = marked * caught / recaptured;
  const double marks_missed =
      method == PETERSEN_CHAPMAN ? s.marked - s.recaptured : s.marked;
  const double variance = N * marks_missed * (s.caught - s.recaptured) /
                          recaptured /
                          (recaptured + (method != PETERSEN_PLAIN));
  return (estimate){fmax(fish_seen(s), N - (method == PETERSEN_CHAPMAN)),
                    isfinite(variance) ? variance : NAN,
                    {NAN, NAN}};
}

estimate fit_petersen(marked_sample s, petersen_method method,
                      closed_request request) {
  if (s.marked == 0 || s.caught == 0) {
    return (estimate){NAN, NAN, {fish_seen(s), INFINITY}};
  }
  const double tail = (1 - request.level) / 2;
  estimate N = point_estimate(s, method);
  N.limits =
      holding(with_width(request.kind == CLOSED_BAYES ? bayes_limits(s, tail)
                                                      : exact_limits(s, tail)),
              N.value);
  return N;
}

/* Past the range of an int, rhyper() searches step by step. */
double draw_recaptures(marked_sample s, double N) {
  if (N < INT_MAX) {
    return rhyper(s.marked, N - s.marked, s.caught);
  }
  const double drawn =
      rbinom(fmin(s.marked, s.caught), fmax(s.marked, s.caught) / N);
  return fmax(drawn, s.marked + s.caught - N);
}
