#include "depletion/plan.h"

#include "depletion/simulate.h"
#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>

static void draw_survey(const depletion_design *d, double *caught,
                        depletion_passes scratch) {
  for (int i = 0; i < d->passes; i++) {
    caught[i] = 0;
  }
  for (int k = 0; k < FISH_CLASSES; k++) {
    const removal_truth truth = {class_size(k, d->N, d->heterogeneity), 1,
                                 true};
    if (truth.N == 0) {
      continue;
    }
    scratch.chance[0] = class_value(k, d->p, d->heterogeneity, 1);
    for (int i = 1; i < d->passes; i++) {
      scratch.chance[i] = scratch.chance[i - 1] * (1 - d->wariness);
    }
    simulate_removals(truth, scratch.chance, d->passes, scratch.expected);
    for (int i = 0; i < d->passes; i++) {
      caught[i] += scratch.expected[i];
    }
  }
}

void simulate_depletion(const depletion_design *d, int replicates,
                        replicate_estimate *results) {
  const size_t passes = (size_t)d->passes;
  const depletion_passes scratch = {new_reals(passes), new_reals(passes),
                                    new_reals(passes)};
  removal_pass *storage = (removal_pass *)R_alloc(passes, sizeof(removal_pass));
  double *caught = new_reals(passes);
  double *effort = new_reals(passes);
  for (size_t i = 0; i < passes; i++) {
    effort[i] = 1;
  }
  depletion_options options = d->options;
  options.only_N = true;
  for (int i = 0; i < replicates; i++) {
    R_CheckUserInterrupt();
    draw_survey(d, caught, scratch);
    const removal_series s =
        make_series(caught, effort, d->passes, true, storage);
    const estimate N = fit_depletion(&s, &options, scratch).N;
    results[i] = (replicate_estimate){d->N, N.value, N.variance, N.limits};
  }
}
