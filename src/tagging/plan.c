#include "tagging/plan.h"

#include "numerics/matrix.h"
#include "numerics/multinomial.h"

#include <R_ext/Memory.h>
#include <R_ext/Utils.h>
#include <Rmath.h>

typedef struct {
  double *alive; /* on each occasion */
  double *caught;
  m_array table;
  double *tagged; /* for one class of fish: those at large, by last capture */
} simulated_study;

/* What becomes of a tagged fish between two occasions, unless it dies. */
enum { RECAPTURED, MISSED, SHED, FATES };

/* Moves each release on to occasion `now`, and sums the fates of them all. */
static void follow_releases(const tagging_design *d, double p, int now,
                            simulated_study *study, double *sums) {
  const double keeps_tag = d->survival * (1 - d->tag_loss);
  for (int last = 0; last < now; last++) {
    const double fish = study->tagged[last];
    double fate[FATES] = {fish * keeps_tag * p, fish * keeps_tag * (1 - p),
                          fish * d->survival * d->tag_loss};
    draw_multinomial(fish, fate, FATES);
    *table_cell(&study->table, last, now) += fate[RECAPTURED];
    study->tagged[last] = fate[MISSED];
    for (int k = 0; k < FATES; k++) {
      sums[k] += fate[k];
    }
  }
}

static void draw_class(const tagging_design *d, double size, double p,
                       simulated_study *study) {
  const double stays = d->survival * (1 - p * (1 - d->release_share));
  double unmarked = size;
  for (int now = 0; now < d->occasions; now++) {
    double fate[FATES] = {0, 0, 0};
    follow_releases(d, p, now, study, fate);
    unmarked += fate[SHED];
    study->alive[now] += unmarked + fate[RECAPTURED] + fate[MISSED];
    const double new_fish = rbinom(unmarked, p);
    const double caught = new_fish + fate[RECAPTURED];
    study->tagged[now] = rbinom(caught, d->release_share);
    study->caught[now] += caught;
    study->table.released[now] += study->tagged[now];
    unmarked =
        rbinom(unmarked - new_fish, d->survival) + rpois(size * (1 - stays));
  }
}

static simulated_study draw_study(const tagging_design *d) {
  const size_t n = (size_t)d->occasions;
  simulated_study study = {new_reals(n),
                           new_reals(n),
                           {d->occasions, new_reals(n), new_reals(n * n)},
                           new_reals(n)};
  for (int k = 0; k < FISH_CLASSES; k++) {
    const double size = class_size(k, d->N, d->heterogeneity);
    if (size > 0) {
      draw_class(d, size, class_value(k, d->p, d->heterogeneity, 1), &study);
    }
  }
  return study;
}

static replicate_estimate against(double truth, open_estimate e) {
  return (replicate_estimate){truth, e.value, e.variance, e.limits};
}

void simulate_jolly_seber(const tagging_design *d, int replicates,
                          replicate_estimate *results) {
  const size_t n = (size_t)d->occasions;
  occasion_counts *counts = (occasion_counts *)R_alloc(n, sizeof(*counts));
  occasion_fit *fits = (occasion_fit *)R_alloc(n, sizeof(*fits));
  jolly_seber_options options = d->options;
  options.only_main_limits = true;
  for (int replicate = 0; replicate < replicates; replicate++) {
    R_CheckUserInterrupt();
    const void *scratch = vmaxget();
    const simulated_study study = draw_study(d);
    count_occasions(study.caught, &study.table, counts);
    fit_jolly_seber(counts, d->occasions, &options, fits);
    for (size_t i = 1; i < n - 1; i++) {
      *results++ = against(study.alive[i], fits[i].term[TERM_N]);
    }
    for (size_t i = 0; i < n - 2; i++) {
      *results++ = against(d->survival, fits[i].term[TERM_PHI]);
    }
    vmaxset(scratch);
  }
}
