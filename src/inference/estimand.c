#include "inference/estimand.h"

#include <math.h>

/* A probability with a logit beyond this is on its boundary. */
#define MOST_LOGIT 12

estimand probability(smooth_function value, const void *context,
                     bool of_logits) {
  const double margin = of_logits ? exp(-MOST_LOGIT) : 0;
  return (estimand){value, context, IDENTITY_LINK,
                    1,     {0, 1},  {margin, 1 - margin}};
}

estimand logit_probability(smooth_function value, const void *context) {
  return (estimand){value, context, LOGIT_LINK,
                    1,     {0, 1},  {-MOST_LOGIT, MOST_LOGIT}};
}

estimand amount(smooth_function value, const void *context, interval range,
                double unit, double largest) {
  const double top = log1p(fmin(range.high - range.low, largest) / unit);
  return (estimand){value, context, LOG1P_LINK, unit, range, {0, top}};
}

double working_value(const estimand *e, const double *theta, double *gradient,
                     int size) {
  const double x = e->value(theta, gradient, e->context);
  if (e->link != LOG1P_LINK) {
    return x;
  }
  for (int j = 0; gradient && j < size; j++) {
    gradient[j] /= e->unit + (x - e->range.low);
  }
  return to_working_scale(e, x);
}

sample inverse_link(const estimand *e, double working) {
  if (working <= e->bounds.low + 1e-9) {
    return (sample){e->range.low, 0};
  }
  if (working >= e->bounds.high - 1e-9) {
    return (sample){e->range.high, 0};
  }
  if (e->link == LOG1P_LINK) {
    return (sample){e->range.low + e->unit * expm1(working),
                    e->unit * exp(working)};
  }
  const double chance = 1 / (1 + exp(-working));
  return e->link == LOGIT_LINK ? (sample){chance, chance * (1 - chance)}
                               : (sample){working, 1};
}

double to_working_scale(const estimand *e, double x) {
  if (e->link == LOG1P_LINK) {
    return log1p((x - e->range.low) / e->unit);
  }
  return e->link == LOGIT_LINK ? log(x / (1 - x)) : x;
}
