#include "closed/stratified_draws.h"

#include <Rmath.h>
#include <math.h>
#include <stddef.h>

/* The far tail of a stratum that was not fished must not overflow. No limit
 * that is worth reporting lies so high. */
#define MOST_FISH 1e30

static void record(const stratified_model *m, const double *theta,
                   ptrdiff_t draw, ptrdiff_t draws, stratified_draws out) {
  set_stratified(m, theta);
  for (int j = 0; j < m->strata; j++) {
    const stratum *s = m->each + j;
    const double fish = exp(m->log_rate.value[j]) * m->duration[j];
    out.missed[j * draws + draw] =
        rpois(fmin(MOST_FISH, fish) * (1 - s->share * s->efficiency));
    out.p[j * draws + draw] = s->efficiency;
    out.logit[j * draws + draw] = m->capture.predictor[j];
  }
  for (int k = 0; k < SERIES_SHARED; k++) {
    out.shared[k * draws + draw] = theta[m->logit.first_shared + k];
  }
  for (int c = 0; c < m->travel.rows; c++) {
    const int release = c / m->delays;
    out.chance[release] += cell_chance(m, c) / (double)draws;
    out.met[m->arrival[c]] +=
        m->marked[release] * m->arriving[c] * m->exposure[c] / (double)draws;
  }
}

void sample_stratified(stratified_model *m, sampling_plan plan,
                       stratified_draws out, progress reporter) {
  const double *start = NULL;
  const posterior target = prepare_stratified(m, &start);
  hamiltonian_chain chain = warm_up(target, start, plan.length, plan.warm_up);
  for (int k = 0; k < plan.draws; k++) {
    advance_chain(&chain);
    record(m, chain.now.theta, k, plan.draws, out);
    reporter.report((double)k / plan.draws, reporter.context);
  }
}
