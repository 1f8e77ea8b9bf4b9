#include "depletion/sites_posterior.h"

#include "depletion/declining_posterior.h"
#include "numerics/kronecker.h"
#include "numerics/matrix.h"

#include <Rmath.h>
#include <math.h>
#include <string.h>

enum { NODES = 9, MIDDLE = NODES / 2 };

/* Of the nodes, in normal scores of the ratio. */
#define SPACING 0.75

/* The ratio ---------------------------------------------------------------- */

/* The first two passes of every series, as one. */
static removal_series pool_series(const sites_model *m, removal_pass *storage) {
  double caught[2] = {0};
  double effort[2] = {0};
  for (site s = start_sites(m); next_site(&s);) {
    const double *own = m->effort + s.row;
    for (size_t i = 0; i < 2 && s.passes > 1; i++) {
      caught[i] += s.weight * m->unmarked[s.row + i];
      effort[i] += s.weight * s.total * own[i] / (own[0] + own[1]);
    }
  }
  const int passes = caught[0] + caught[1] > 0 ? 2 : 0;
  return make_series(caught, effort, passes, true, storage);
}

static bool has_marks(const sites_model *m) {
  return dot(m->marked, m->marked, m->series) > 0;
}

/* Overwrites the log ratio at each node. With marked fish, it takes the mode
 * at which the ratio is free.
 *
 * Without marked fish, a large survey could pin the ratio down only through the
 * exact form of the model. So the ratio then learns just what the declining
 * method would from the pooled catches: that it cannot be below their own. */
static void place_nodes(const sites_mode *mode, double *log_ratio) {
  const sites_model *m = mode->model;
  removal_pass storage[2];
  const removal_series pooled = pool_series(m, storage);
  ratio_prior normal = m->prior;
  if (m->prior.sd > 0 && has_marks(m)) {
    const int j = mode->at.ratio;
    normal =
        (ratio_prior){mode->shared[j],
                      sqrt(inverse_diagonal(mode->factor, mode->at.size)[j])};
  } else if (m->prior.sd > 0 && pooled.passes > 0) {
    const declining_posterior d = find_posterior(
        &pooled,
        (declining_model){m->prior, true, 1, later_scatter(m->prior), NULL});
    for (int k = 0; k < NODES; k++) {
      const double chance = pnorm((k - MIDDLE) * SPACING, 0, 1, true, false);
      log_ratio[k] = log(margin_quantile(&d, true, chance));
    }
    return;
  }
  for (int k = 0; k < NODES; k++) {
    log_ratio[k] = normal.mean + (k - MIDDLE) * SPACING * normal.sd;
  }
}

/* The draws ---------------------------------------------------------------- */

/* Adds this node's part to a draw. Its mode is interpolated between two nodes,
 * and its deviation has the precision of the nearer. The first coordinates of a
 * point are the most even, so go to the last parameters, which matter most. */
static void add_to_draw(const sites_mode *mode, int node,
                        const kronecker_draw *point, double *z, double *draw) {
  const int size = mode->at.size;
  const double place =
      fmax(0, fmin(NODES - 1, MIDDLE + point->normal / SPACING));
  add_multiple(draw, fmax(0, 1 - fabs(place - node)), mode->shared, size);
  if ((int)round(place) == node) {
    for (int j = 0; j < size; j++) {
      z[j] = j == mode->at.ratio ? 0 : point[size - j].normal;
    }
    scale_by_factor(mode->factor, z, size);
    add_multiple(draw, 1, z, size);
  }
}

typedef struct {
  const kronecker_draw *points;
  double *z; /* scratch */
  double *draws;
  double log_ratio[NODES];
} sampler;

static void visit_node(const sampler *s, sites_mode *mode, int node,
                       progress meter, double done) {
  const size_t size = (size_t)mode->at.size;
  if (mode->model->prior.sd > 0) {
    mode->shared[mode->at.ratio] = s->log_ratio[node];
    find_sites_mode(mode, false, meter, done);
  }
  for (size_t i = 0; i < SITES_DRAWS; i++) {
    add_to_draw(mode, node, s->points + i * (size + 1), s->z,
                s->draws + (i + 1) * size);
  }
}

/* The nodes go outwards from the middle, each starting from the last. At an
 * extreme ratio the search can end in a minor mode, and must not carry it on.
 */
sites_fit fit_sites(const sites_model *m, double *draws, double *sd,
                    progress meter) {
  sites_mode mode = start_mode(m);
  const size_t size = (size_t)mode.at.size;
  sampler s = {
      kronecker_points(SITES_DRAWS, size + 1), new_reals(size), draws, {0}};
  memset(draws, 0, size * (SITES_DRAWS + 1) * sizeof(double));
  if (m->prior.sd == 0 || has_marks(m)) {
    find_sites_mode(&mode, m->prior.sd > 0, meter, 0);
  }
  place_nodes(&mode, s.log_ratio);
  visit_node(&s, &mode, MIDDLE, meter, 0);
  const sites_fit fit = {mode.log_likelihood, mode.converged};
  memcpy(draws, mode.shared, size * sizeof(double));
  for (int k = 0; k < m->factors; k++) {
    sd[k] = sqrt(mode.variance[k]);
  }
  for (int turn = 1; turn < NODES; turn++) {
    if (turn == MIDDLE + 1) {
      memcpy(mode.shared, draws, size * sizeof(double));
    }
    visit_node(&s, &mode, turn <= MIDDLE ? MIDDLE + turn : NODES - 1 - turn,
               meter, (double)turn / NODES);
  }
  return fit;
}
