#include "depletion/sites_posterior.h"

#include "numerics/kronecker.h"
#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <math.h>
#include <string.h>

enum { NODES = 9, MIDDLE = NODES / 2, STEPS = 32 * (NODES - 1) };

/* In standard deviations of the log ratio. */
#define SPACING 0.85

/* Without marked fish, a large survey could pin the ratio down only through the
 * exact form of the model. So for the ratio it counts as this many fish at
 * most.
 */
#define MOST_FISH 100

typedef struct {
  double *shared;
  double *variance;
  double log_weight;
} ratio_node;

static double marked_fish(const sites_model *m) {
  double marked = 0;
  for (int k = 0; k < m->series; k++) {
    marked += m->marked[k];
  }
  return marked;
}

static double tempering(const sites_model *m) {
  double fish = 0;
  for (site s = start_sites(m); next_site(&s);) {
    fish += s.passes > 1 ? s.weight * s.total : 0;
  }
  return marked_fish(m) > 0 ? 1 : fmin(1, MOST_FISH / fish);
}

static ratio_node node_of(const sites_mode *mode, double temper) {
  const double prior = mode->log_ratio_prior;
  return (ratio_node){copy_reals(mode->shared, (size_t)mode->at.size),
                      copy_reals(mode->variance, (size_t)mode->model->factors),
                      temper * (mode->log_likelihood - prior) + prior +
                          mode->log_rest};
}

static void return_to(sites_mode *mode, const ratio_node *node) {
  memcpy(mode->shared, node->shared, (size_t)mode->at.size * sizeof(double));
  memcpy(mode->variance, node->variance,
         (size_t)mode->model->factors * sizeof(double));
}

/* From the middle outwards, so that each starts from its neighbour. `mode` is
 * the one with the ratio free. Returns whether all converged. */
static bool fit_nodes(sites_mode *mode, ratio_node *nodes, progress meter) {
  const sites_model *m = mode->model;
  const int ratio = mode->at.ratio;
  const bool measured = marked_fish(m) > 0;
  const double centre = measured ? mode->shared[ratio] : m->prior.mean;
  const double sd =
      measured ? sqrt(inverse_diagonal(mode->factor, mode->at.size)[ratio])
               : m->prior.sd;
  const double temper = tempering(m);
  bool converged = true;
  for (int turn = 0; turn < NODES; turn++) {
    const int k = turn <= MIDDLE ? MIDDLE + turn : NODES - 1 - turn;
    if (k == MIDDLE - 1) {
      return_to(mode, nodes + MIDDLE);
    }
    mode->shared[ratio] = centre + (k - MIDDLE) * SPACING * sd;
    find_sites_mode(mode, false, meter, (turn + 1.0) / (NODES + 2));
    nodes[k] = node_of(mode, temper);
    converged = converged && (mode->converged || k != MIDDLE);
  }
  return converged;
}

/* The distribution function of the place among the nodes, at each step. */
static const double *accumulate(const ratio_node *nodes) {
  double highest = -INFINITY;
  for (int k = 0; k < NODES; k++) {
    highest = fmax(highest, nodes[k].log_weight);
  }
  double *sum = new_reals(STEPS + 1);
  for (int i = 0; i < STEPS; i++) {
    const double place = (i + 0.5) * (NODES - 1) / STEPS;
    const int k = (int)place;
    const double density = exp((k + 1 - place) * nodes[k].log_weight +
                               (place - k) * nodes[k + 1].log_weight - highest);
    sum[i + 1] = sum[i] + (density > 0 ? density : 0);
  }
  return sum;
}

static double place_at(const double *sum, double chance) {
  int i = 0;
  while (i < STEPS - 1 && sum[i + 1] < chance * sum[STEPS]) {
    i++;
  }
  const double part = (chance * sum[STEPS] - sum[i]) / (sum[i + 1] - sum[i]);
  return (i + fmax(0, fmin(1, part))) * (NODES - 1) / STEPS;
}

static void add_interpolated(const ratio_node *nodes, double place, int size,
                             double *draw) {
  const int k = (int)fmin(place, NODES - 2);
  add_multiple(draw, k + 1 - place, nodes[k].shared, size);
  add_multiple(draw, place - k, nodes[k + 1].shared, size);
}

/* Overwrites `draw` with a deviation from the mode. The first coordinates of a
 * point are the most even, so go to the last parameters, which matter most. */
static void set_deviation(const sites_mode *mode, const kronecker_draw *point,
                          double *draw) {
  const int size = mode->at.size;
  for (int j = 0; j < size; j++) {
    draw[j] = j == mode->at.ratio ? 0 : point[size - j].normal;
  }
  scale_by_factor(mode->factor, draw, size);
}

/* Each draw takes the precision at its nearest node. */
static void draw_all(sites_mode *mode, const ratio_node *nodes, double *draws,
                     progress meter) {
  const size_t size = (size_t)mode->at.size;
  const kronecker_draw *points = kronecker_points(SITES_DRAWS, size + 1);
  const bool known = mode->model->prior.sd == 0;
  const double *sum = accumulate(nodes);
  for (int k = 0; k < NODES; k++) {
    bool fitted = known;
    for (size_t i = 0; i < SITES_DRAWS; i++) {
      const kronecker_draw *point = points + i * (size + 1);
      const double place = place_at(sum, point->uniform);
      if ((int)round(place) != k) {
        continue;
      }
      if (!fitted) {
        return_to(mode, nodes + k);
        find_sites_mode(mode, false, meter, (NODES + 1.0) / (NODES + 2));
        fitted = true;
      }
      set_deviation(mode, point, draws + (i + 1) * size);
      add_interpolated(nodes, place, (int)size, draws + (i + 1) * size);
    }
  }
}

sites_fit fit_sites(const sites_model *m, double *draws, double *sd,
                    progress meter) {
  sites_mode mode = start_mode(m);
  find_sites_mode(&mode, m->prior.sd > 0, meter, 0);
  sites_fit fit = {mode.log_likelihood, mode.converged};
  ratio_node nodes[NODES];
  if (m->prior.sd > 0) {
    fit.converged = fit_nodes(&mode, nodes, meter);
  } else {
    for (int k = 0; k < NODES; k++) {
      nodes[k] = node_of(&mode, 1);
    }
  }
  draw_all(&mode, nodes, draws, meter);
  const double centre = place_at(accumulate(nodes), 0.5);
  memset(draws, 0, (size_t)mode.at.size * sizeof(double));
  add_interpolated(nodes, centre, mode.at.size, draws);
  for (int k = 0; k < m->factors; k++) {
    sd[k] = sqrt(nodes[(int)round(centre)].variance[k]);
  }
  return fit;
}
