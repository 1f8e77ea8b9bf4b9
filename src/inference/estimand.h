/* A smooth function of a model's parameters, whose estimate is to be reported.
 */
#ifndef SAIHO_INFERENCE_ESTIMAND_H
#define SAIHO_INFERENCE_ESTIMAND_H

#include "numerics/objective.h"
#include "numerics/univariate.h"

/* An amount that the data allow to be this many times its natural size, such as
 * the number of fish seen, is reported as having no limit. By then a profile
 * has all but levelled off. */
#define UNBOUNDED_RATIO 1e4

/* From the estimand to a working scale, on which its profile is roughly a
 * parabola. LOG1P_LINK is log(1 + (x - range.low) / unit), which can reach the
 * bottom of the range and yet grows like a logarithm. */
typedef enum { IDENTITY_LINK, LOGIT_LINK, LOG1P_LINK } link_function;

typedef struct {
  /* Gives the estimand itself or, with LOGIT_LINK, its logit. */
  smooth_function value;
  const void *context;
  link_function link;
  double unit;
  interval range;  /* of the estimand; the top may be infinite */
  interval bounds; /* the working values that stand for the ends of that */
} estimand;

/* A probability. If the parameters are logits, it can only approach 0 and 1. */
estimand probability(smooth_function value, const void *context,
                     bool of_logits);

/* A probability of which `value` gives the logit. */
estimand logit_probability(smooth_function value, const void *context);

/* A quantity in `range`, of about the size `unit` above its bottom. More than
 * `largest` above that is taken as infinite. */
estimand amount(smooth_function value, const void *context, interval range,
                double unit, double largest);

/* Overwrites the `size` elements of `gradient`, unless it is NULL. */
double working_value(const estimand *e, const double *theta, double *gradient,
                     int size);

/* What a working value stands for, and its derivative: zero on a bound. */
sample inverse_link(const estimand *e, double working);

/* The working value of one strictly inside the range. */
double to_working_scale(const estimand *e, double x);

#endif
