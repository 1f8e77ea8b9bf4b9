#include "inference/likelihood.h"

#include "inference/profile.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

/* A fit is called unconverged if it still finds higher maxima after so many. */
enum { MOST_RESTARTS = 3 };

/* With a standard error below this, a logit's Wald limits are all but its
 * profile's. */
#define WALD_BELOW 0.3

typedef struct {
  const likelihood_model *model;
  maximum best;
  redundancy structure;
  double threshold; /* in the negative log-likelihood */
  progress reporter;
  double done;
  /* Profiles range widely, and may come upon a higher maximum. */
  bool improved;
  double *better;
  bool flat_to_infinity; /* of the last limit */
} fitting;

/* A large model can take seconds over its maximum alone. */
static double with_progress(const double *theta, double *gradient,
                            const void *context) {
  const fitting *f = context;
  f->reporter.report(f->done, f->reporter.context);
  return f->model->problem.value(theta, gradient, f->model->problem.context);
}

/* Sets `flat` if the data cannot choose between the estimate and the end of its
 * range, and those are well apart. */
static double find_limit(fitting *f, const estimand *e, double value,
                         bool upper, bool *flat) {
  const profile_limit limit =
      find_profile_limit(&f->best, e, upper, f->threshold);
  if (limit.increase < -BETTER_MAXIMUM && !f->improved) {
    f->improved = true;
    memcpy(f->better, limit.theta,
           (size_t)f->best.problem.size * sizeof(double));
  }
  const double apart = e->link == LOG1P_LINK ? fmax(1, value / 20) : 0.05;
  *flat |= limit.at_end && limit.increase < FLAT_PROFILE &&
           fabs(limit.at - value) > apart;
  f->flat_to_infinity =
      isinf(limit.at) && limit.increase < FLAT_PROFILE * 2 * f->threshold;
  return limit.at;
}

/* Returns false, unless those limits will do. */
static bool set_wald(const fitting *f, const estimand *e, double working,
                     const double *gradient, estimate *out) {
  double *loading = new_reals((size_t)f->best.problem.size);
  const spectrum *information = &f->best.information;
  const double unknown = load_on_spectrum(information, gradient, loading);
  const double error = sqrt(dot(loading, loading, information->rank));
  if (e->link != LOGIT_LINK || unknown > MOST_UNKNOWN_SHARE ||
      !(error < WALD_BELOW)) {
    return false;
  }
  const sample value = inverse_link(e, working);
  const double half_width = sqrt(2 * f->threshold) * error;
  *out = (estimate){value.x,
                    pow(value.f * error, 2),
                    {inverse_link(e, working - half_width).x,
                     inverse_link(e, working + half_width).x}};
  return true;
}

/* Overwrites `out`, and `loading`, whose products with other loadings are
 * covariances. */
static estimability estimate_one(fitting *f, const estimand *e, estimate *out,
                                 double *loading) {
  const int size = f->best.problem.size;
  double *gradient = new_reals((size_t)size);
  const double working = working_value(e, f->best.theta, gradient, size);
  const sample value = inverse_link(e, working);
  const estimability by_design = estimability_of(&f->structure, e);
  if (by_design != ESTIMABLE) {
    const double x = by_design == CONSTANT ? value.x : NAN;
    *out = (estimate){x, isnan(x) ? NAN : 0, {x, x}};
    return by_design;
  }
  load_on_spectrum(&f->best.information, gradient, loading);
  for (int k = 0; k < f->best.information.rank; k++) {
    loading[k] *= value.f;
  }
  if (f->model->problem.costly && set_wald(f, e, working, gradient, out)) {
    return ESTIMABLE;
  }
  bool flat = isinf(value.x);
  const double low = find_limit(f, e, value.x, false, &flat);
  const double high = find_limit(f, e, value.x, true, &flat);
  *out = (estimate){value.x, NAN, holding((interval){low, high}, value.x)};
  const bool may_be_redundant = f->model->summary.values != NULL;
  if (flat || (may_be_redundant && lies_on_ridge(&f->best, e, out->limits))) {
    out->value = NAN;
    return UNDETERMINED;
  }
  if (value.f == 0) {
    return ON_BOUNDARY;
  }
  out->variance = dot(loading, loading, f->best.information.rank);
  return ESTIMABLE;
}

/* Stops early at a higher maximum, unless this is the `last` attempt. */
static void estimate_all(fitting *f, likelihood_fit *fit, bool last) {
  const size_t count = (size_t)f->model->estimand_count;
  const size_t rank = (size_t)f->best.information.rank;
  double *loadings = new_reals(count * rank);
  for (size_t k = 0; k < count && (last || !f->improved); k++) {
    const void *scratch = vmaxget();
    f->flat_to_infinity = false;
    fit->estimability[k] = estimate_one(
        f, f->model->estimands + k, fit->estimates + k, loadings + k * rank);
    fit->flat_to_infinity[k] = f->flat_to_infinity;
    vmaxset(scratch);
    for (size_t other = 0; other < k; other++) {
      fit->covariance[k * count + other] = fit->covariance[other * count + k] =
          dot(loadings + k * rank, loadings + other * rank, (int)rank);
    }
    fit->covariance[k * count + k] = fit->estimates[k].variance;
    f->done = (double)(k + 1) / (double)count;
  }
}

likelihood_fit fit_likelihood(const likelihood_model *model, double threshold,
                              progress reporter) {
  const size_t count = (size_t)model->estimand_count;
  fitting f = {.model = model,
               .structure = find_redundancy(&model->problem, model->summary),
               .threshold = threshold / 2,
               .reporter = reporter,
               .better = new_reals((size_t)model->problem.size)};
  likelihood_fit fit = {
      .rank = f.structure.directions.rank,
      .estimates = (estimate *)R_alloc(count, sizeof(estimate)),
      .estimability = (estimability *)R_alloc(count, sizeof(estimability)),
      .flat_to_infinity = (bool *)R_alloc(count, sizeof(bool)),
      .covariance = new_reals(count * count)};
  objective problem = model->problem;
  if (reporter.report) {
    problem.value = with_progress;
    problem.context = &f;
  }
  f.best = find_maximum(problem, model->starts, model->start_count);
  estimate_all(&f, &fit, false);
  for (int restart = 1; f.improved && restart <= MOST_RESTARTS; restart++) {
    f.best = find_maximum(problem, f.better, 1);
    f.improved = false;
    estimate_all(&f, &fit, restart == MOST_RESTARTS);
  }
  fit.theta = f.best.theta;
  fit.information = f.best.information;
  fit.log_likelihood = -f.best.found.value;
  fit.converged = f.best.found.converged && !f.improved;
  return fit;
}
