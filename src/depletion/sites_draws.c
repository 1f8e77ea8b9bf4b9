#include "depletion/sites_draws.h"

#include "depletion/declining_posterior.h"
#include "depletion/sites_split.h"
#include "numerics/matrix.h"

#include <Rmath.h>
#include <math.h>
#include <stddef.h>

/* The splits of the catches are averaged over about this many draws. */
enum { TESTED_DRAWS = 100 };

/* One draw ----------------------------------------------------------------- */

static void add_splits(const sites_model *m, const double *theta, double weight,
                       sites_draws out) {
  for (int k = 0; k < m->series; k++) {
    const split_fit fit = fit_split(m, m->sites + k, theta);
    out.own_share[k] += weight * fit.own_share;
    out.deviance[k] += weight * fit.deviance;
    *out.log_likelihood += weight * fit.log_likelihood;
  }
}

static void record(const sites_model *m, const double *theta, ptrdiff_t draw,
                   ptrdiff_t draws, sites_draws out) {
  set_sites(m, theta);
  for (int k = 0; k < m->series; k++) {
    const site *s = m->sites + k;
    const double fish = s->occupied > 0 ? s->occupied * s->fish : 0;
    out.missed[k * draws + draw] =
        unif_rand() < s->occupied ? rpois(s->fish * s->left) : 0;
    out.p[k * draws + draw] = m->pass[s->row].chance;
    for (int row = s->row; row < s->row + s->passes; row++) {
      out.expected[row] +=
          (fish + s->marked) * m->pass[row].cell / (double)draws;
    }
  }
  out.sd[draw] = fabs(theta[CAPTURE_SD]);
  out.pass_sd[draw] = fabs(theta[PASS_SD]);
  out.log_ratio[draw] = log_ratio_at(m, theta);
  for (int k = 0; k < m->capture.terms; k++) {
    out.terms[k * draws + draw] = theta[m->capture.first_term + k];
  }
  for (int j = level_count(&m->capture) - 1; j >= 0; j--) {
    out.effects[j * draws + draw] = m->capture.effect[j];
  }
}

/* The ratio ---------------------------------------------------------------- */

/* The first two passes of every series as one, with the weights that the
 * scatter of their own ratios gives them. */
static removal_series pool_series(const sites_model *m, removal_pass *storage) {
  double caught[2] = {0};
  double effort[2] = {0};
  for (const site *s = m->sites; s < m->sites + m->series; s++) {
    const double *own = m->effort + s->row;
    const double weight =
        share_weight(m->scatter, m->unmarked[s->row], s->total);
    for (int i = 0; i < 2 && s->passes > 1; i++) {
      caught[i] += weight * m->unmarked[s->row + i];
      effort[i] += weight * s->total * own[i] / (own[0] + own[1]);
    }
  }
  const int passes = caught[0] + caught[1] > 0 ? 2 : 0;
  return make_series(caught, effort, passes, true, storage);
}

/* Without marked fish, a large survey would pin the ratio down through nothing
 * but the exact form of the model. So it is then cut off from the model. It
 * learns only what the declining method would from the pooled catches: that it
 * cannot be below their own ratio.
 *
 * Returns evenly spaced quantiles of its logarithm, ascending, or NULL if the
 * model is to estimate it with the rest. */
static const double *cut_ratios(const sites_model *m, int draws) {
  removal_pass storage[2];
  const removal_series pooled = pool_series(m, storage);
  if (m->prior.sd == 0 || pooled.passes == 0 ||
      dot(m->marked, m->marked, m->series) > 0) {
    return NULL;
  }
  const declining_posterior d = find_posterior(
      &pooled, (declining_model){m->prior, false, 1, m->scatter, NULL});
  double *log_ratio = new_reals((size_t)draws);
  for (int k = 0; k < draws; k++) {
    log_ratio[k] = log(margin_quantile(&d, true, (k + 0.5) / draws));
  }
  return log_ratio;
}

/* The chain ---------------------------------------------------------------- */

/* `span` is the number of draws, about the middle one, that are tested. */
static void keep_draw(const sites_model *m, const double *theta, int draw,
                      int draws, int span, sites_draws out) {
  const int every = imax2(1, span / TESTED_DRAWS);
  const int tested = (span + every - 1) / every;
  const int place = draw - (draws - span) / 2;
  record(m, theta, draw, draws, out);
  if (place >= 0 && place < span && place % every == 0) {
    add_splits(m, theta, 1.0 / tested, out);
  }
}

/* The ratios are visited in order, from the median down and then from the
 * median up, so that each draw begins very near to the posterior at its own
 * ratio. */
static void sample_cut(sites_model *m, posterior target, const double *start,
                       const double *log_ratio, sampling_plan plan,
                       sites_draws out, progress reporter) {
  const int middle = plan.draws / 2;
  for (int way = -1, done = 0; way <= 1; way += 2) {
    m->prior = (ratio_prior){log_ratio[middle], 0};
    hamiltonian_chain chain =
        warm_up(target, start, plan.length, plan.warm_up / (way < 0 ? 1 : 2));
    start = copy_reals(chain.now.theta, (size_t)target.size);
    for (int k = middle - (way < 0); k >= 0 && k < plan.draws; k += way) {
      m->prior.mean = log_ratio[k];
      follow_target(&chain, plan.draws / 10);
      keep_draw(m, chain.now.theta, k, plan.draws, plan.draws / 4, out);
      reporter.report((double)done / plan.draws, reporter.context);
      done++;
    }
  }
}

void sample_sites(sites_model *m, sampling_plan plan, sites_draws out,
                  progress reporter) {
  const double *start = NULL;
  const posterior target = prepare_sites(m, &start);
  const double *log_ratio = cut_ratios(m, plan.draws);
  if (log_ratio) {
    sample_cut(m, target, start, log_ratio, plan, out, reporter);
    return;
  }
  hamiltonian_chain chain = warm_up(target, start, plan.length, plan.warm_up);
  for (int k = 0; k < plan.draws; k++) {
    advance_chain(&chain);
    keep_draw(m, chain.now.theta, k, plan.draws, plan.draws, out);
    reporter.report((double)k / plan.draws, reporter.context);
  }
}
