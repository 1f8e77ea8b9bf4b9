#include "depletion/sites_model.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

/* These keep the logs of a chance, and of its complement, finite. */
#define MOST_CHANCE (1 - 1e-9)
#define TINY 1e-150

/* The standard deviation of an outlier's log abundance. Without outliers, a few
 * sites far poorer than the rest would pass for sites of very low capture. */
#define OUTLIER_SD 3

/* The scales of the normal priors on the first parameters. */
static const double prior_scale[FIRST_FALL] = {
    [CAPTURE_SD] = 1, [ABUNDANCE_SD] = 2, [PASS_SD] = 0.5, [RATIO_SD] = 0.25,
    [SLOPE] = 1,      [OCCUPANCY] = 3,    [OUTLYING] = 3};

/* Without a floor for abundance, series that happened to be alike would make
 * one odd catch pass for odd capture. A series' ratio strays at least as a
 * later fall does. */
site_spreads spreads_at(const sites_model *m, const double *theta) {
  return (site_spreads){
      theta[CAPTURE_SD], hypot(theta[ABUNDANCE_SD], 0.05), theta[PASS_SD],
      m->ratios_vary ? hypot(theta[RATIO_SD], m->scatter) : 0};
}

double log_ratio_at(const sites_model *m, const double *theta) {
  return m->prior.mean + m->prior.sd * theta[FIRST_FALL];
}

/* From the parameters to the chances ----------------------------------------
 */

/* Each later fall is half the first, plus a deviation. */
static void set_falls(const sites_model *m, const double *theta) {
  const double log_ratio = log_ratio_at(m, theta);
  m->fall[0] = 1;
  m->fall[1] = exp(log_ratio);
  for (int i = 2; i < m->longest; i++) {
    const double deviation = m->scatter * theta[FIRST_FALL + i - 1];
    m->fall[i] = m->fall[i - 1] * exp(log_ratio / 2 + deviation);
  }
}

void set_capture(const sites_model *m, site *s, site_spreads sd, double own,
                 const double *z) {
  const double *logit = m->capture.predictor + s->row;
  const double *effort = m->effort + s->row;
  const double own_ratio = sd.ratio > 0 ? exp(sd.ratio * z[OWN_RATIO]) : 1;
  double taken = 0;
  double left = 1;
  for (int i = 0; i < s->passes; i++) {
    const double p =
        1 / (1 + exp(-logit[i] - own - sd.pass * z[OWN_PASSES + i]));
    const double full = effort[i] == 1 ? p : -expm1(effort[i] * log1p(-p));
    const double usual =
        full * m->fall[i] < MOST_CHANCE ? full * m->fall[i] : MOST_CHANCE;
    const double factor = i > 0 ? own_ratio : 1;
    const double shrink = 1 / (1 + usual * (factor - 1));
    site_pass *pass = m->pass + s->row + i;
    pass->chance = usual * factor * shrink;
    pass->by_fall = usual < MOST_CHANCE ? shrink : 0;
    pass->slope = effort[i] == 1 ? 1 - p : effort[i] * p * (1 / full - 1);
    pass->cell = left * pass->chance + TINY;
    taken += pass->cell;
    left = left * (1 - pass->chance) + TINY;
  }
  s->taken = taken;
  s->left = left;
}

/* A large catch all but fixes the abundance, given the capture. The sampler
 * could not follow so thin a ridge. So its parameter `z` is the effect's normal
 * score in the posterior that the log catch would give, if that were normal.
 * This change of variable leaves the model as it is. */
static void set_abundance(site *s, double mean, double sd, double z) {
  s->gap = s->log_total - log(s->taken) - mean;
  s->precision = 1 / (sd * sd + s->log_variance);
  s->shrunk = sqrt(s->log_variance * s->precision);
  s->effect = sd * s->gap * s->precision + s->shrunk * z;
  s->fish = exp(mean + sd * s->effect);
}

/* Both kinds of series are summed out of the posterior. */
static void set_kinds(site *s, double sd, const double *theta) {
  const double narrower = 1 - pow(sd / OUTLIER_SD, 2);
  s->occupied =
      s->total > 0 ? 1 : 1 / (1 + exp(s->fish * s->taken - theta[OCCUPANCY]));
  s->usual =
      1 / (1 + sd / OUTLIER_SD *
                   exp(theta[OUTLYING] + narrower * s->effect * s->effect / 2));
}

/* Short loops are quicker than one long one, since the processor can then
 * work on several series at once. */
void set_sites(const sites_model *m, const double *theta) {
  predict_rows(&m->capture, theta);
  predict_rows(&m->abundance, theta);
  set_falls(m, theta);
  const site_spreads sd = spreads_at(m, theta);
  for (site *s = m->sites; s < m->sites + m->series; s++) {
    const double *z = theta + s->first;
    set_capture(m, s, sd, sd.capture * z[OWN_CAPTURE], z);
  }
  for (int k = 0; k < m->series; k++) {
    const double *z = theta + m->sites[k].first;
    const double mean =
        m->abundance.predictor[k] + theta[SLOPE] * sd.capture * z[OWN_CAPTURE];
    set_abundance(m->sites + k, mean, sd.abundance, z[OWN_ABUNDANCE]);
  }
  for (int k = 0; k < m->series; k++) {
    set_kinds(m->sites + k, sd.abundance, theta);
  }
}

/* The posterior ------------------------------------------------------------ */

/* With the Jacobian of set_abundance(). `sd` is that of abundance. */
static double site_log_density(const sites_model *m, const site *s, double sd,
                               const double *theta) {
  const double *z = theta + s->first;
  const double squares = z[OWN_CAPTURE] * z[OWN_CAPTURE] +
                         dot(z + OWN_RATIO, z + OWN_RATIO, 1 + s->passes);
  const double scale = sd / OUTLIER_SD;
  const double log_prior = log(s->shrunk) - squares / 2 -
                           log1pexp(theta[OUTLYING]) +
                           logspace_add(-s->effect * s->effect / 2,
                                        theta[OUTLYING] + log(scale) -
                                            pow(scale * s->effect, 2) / 2);
  const double log_odds = theta[OCCUPANCY] - s->fish * s->taken;
  double sum =
      log_prior + s->missed * log(s->left) - log1pexp(theta[OCCUPANCY]) +
      (s->total > 0 ? log_odds + s->total * log(s->fish) : log1pexp(log_odds));
  for (int row = s->row; row < s->row + s->passes; row++) {
    sum += (m->unmarked[row] + m->recaptured[row]) * log(m->pass[row].cell);
  }
  return sum;
}

/* Each of these two overwrites its part of `d_z`, the gradient of the series'
 * own parameters `z`, and adds to `d_first`, that of the first ones.
 *
 * This one returns the derivative in the mean of log abundance, and sets that
 * in the chance of capture on any pass. */
static double trace_abundance(const site *s, double sd, const double *z,
                              double *d_z, double *d_first, double *d_taken) {
  const double fish = s->occupied > 0 ? s->occupied * s->fish : 0;
  const double narrower = pow(sd / OUTLIER_SD, 2);
  const double d_log_fish = s->total - fish * s->taken;
  const double d_effect =
      d_log_fish * sd - s->effect * (s->usual + (1 - s->usual) * narrower);
  const double d_gap = d_effect * sd * s->precision;
  d_z[OWN_ABUNDANCE] = d_effect * s->shrunk;
  d_first[ABUNDANCE_SD] +=
      d_log_fish * s->effect +
      (1 - s->usual) * (1 - narrower * s->effect * s->effect) / sd +
      s->precision * (d_effect * s->gap -
                      sd * (2 * d_gap * s->gap +
                            d_z[OWN_ABUNDANCE] * z[OWN_ABUNDANCE] + 1));
  d_first[OCCUPANCY] += s->occupied;
  d_first[OUTLYING] += 1 - s->usual;
  *d_taken = -fish - d_gap / s->taken;
  return d_log_fish - d_gap;
}

/* `d_own` is the derivative so far in the series' effect on capture. */
static void trace_capture(const sites_model *m, const site *s, site_spreads sd,
                          double d_taken, double d_own, const double *z,
                          double *d_z, double *d_first) {
  double d_later = s->missed;
  double d_ratio = 0;
  for (int i = s->passes - 1; i >= 0; i--) {
    const int row = s->row + i;
    const site_pass *pass = m->pass + row;
    const double d_cell =
        m->unmarked[row] + m->recaptured[row] + d_taken * pass->cell;
    const double d_odds = d_cell * (1 - pass->chance) - d_later * pass->chance;
    const double d_fall = d_odds * pass->by_fall / (1 - pass->chance);
    const double d_logit = m->capture.d_predictor[row] = d_fall * pass->slope;
    d_later += d_cell;
    d_own += d_logit;
    d_ratio += i > 0 ? d_odds : 0;
    m->d_fall[i] += d_fall;
    d_first[PASS_SD] += d_logit * z[OWN_PASSES + i];
    d_z[OWN_PASSES + i] = d_logit * sd.pass - z[OWN_PASSES + i];
  }
  d_first[CAPTURE_SD] += d_own * z[OWN_CAPTURE];
  d_first[RATIO_SD] += d_ratio * z[OWN_RATIO];
  d_z[OWN_CAPTURE] = d_own * sd.capture - z[OWN_CAPTURE];
  d_z[OWN_RATIO] = d_ratio * sd.ratio - z[OWN_RATIO];
}

static void trace_sites(const sites_model *m, const double *theta,
                        double *gradient) {
  const site_spreads sd = spreads_at(m, theta);
  double d_first[FIRST_FALL] = {0};
  for (int k = 0; k < m->series; k++) {
    const site *s = m->sites + k;
    const double *z = theta + s->first;
    double *d_z = gradient + s->first;
    double d_taken = 0;
    const double d_mean = m->abundance.d_predictor[k] =
        trace_abundance(s, sd.abundance, z, d_z, d_first, &d_taken);
    trace_capture(m, s, sd, d_taken, d_mean * theta[SLOPE], z, d_z, d_first);
    d_first[SLOPE] += d_mean * sd.capture * z[OWN_CAPTURE];
  }
  for (int j = OCCUPANCY; j <= OUTLYING; j++) {
    d_first[j] -= m->series * plogis(theta[j], 0, 1, true, false);
  }
  d_first[ABUNDANCE_SD] *= theta[ABUNDANCE_SD] / sd.abundance;
  d_first[RATIO_SD] *= sd.ratio > 0 ? theta[RATIO_SD] / sd.ratio : 0;
  add_multiple(gradient, 1, d_first, FIRST_FALL);
}

static void trace_falls(const sites_model *m, double *gradient) {
  double later = 0;
  for (int i = m->longest - 1; i > 1; i--) {
    later += m->d_fall[i];
    gradient[FIRST_FALL + i - 1] += later * m->scatter;
    gradient[FIRST_FALL] += later * m->prior.sd / 2;
  }
  gradient[FIRST_FALL] += (later + m->d_fall[1]) * m->prior.sd;
}

static double log_density(const double *theta, double *gradient, bool wanted,
                          const void *context) {
  const sites_model *m = context;
  double sum = 0;
  for (int j = 0; j < m->capture.first_term; j++) {
    gradient[j] = -theta[j] / (j < FIRST_FALL ? pow(prior_scale[j], 2) : 1);
    sum += theta[j] * gradient[j] / 2;
  }
  set_sites(m, theta);
  const double sd = spreads_at(m, theta).abundance;
  for (int k = 0; wanted && k < m->series; k++) {
    sum += site_log_density(m, m->sites + k, sd, theta);
  }
  memset(m->d_fall, 0, (size_t)m->longest * sizeof(double));
  trace_sites(m, theta, gradient);
  trace_falls(m, gradient);
  return sum + trace_rows(&m->capture, theta, gradient) +
         trace_rows(&m->abundance, theta, gradient);
}

/* Setting out -------------------------------------------------------------- */

/* Returns the number of parameters, of which `shared` come first. */
static int list_sites(sites_model *m, int shared) {
  m->sites = (site *)R_alloc((size_t)m->series, sizeof(site));
  int size = shared;
  for (int k = 0, row = 0; k < m->series; row += m->passes[k], k++) {
    site *s = m->sites + k;
    *s = (site){.row = row, .passes = m->passes[k], .first = size};
    s->marked = s->missed = m->marked[k];
    for (int i = row; i < row + s->passes; i++) {
      s->total += m->unmarked[i];
      s->missed -= m->recaptured[i];
    }
    s->log_total = log(s->total + 0.5);
    s->log_variance = 1 / (s->total + 0.5);
    size += OWN_PASSES + s->passes;
  }
  return size;
}

static const double *starting_values(const sites_model *m, int size) {
  double *theta = new_reals((size_t)size);
  theta[CAPTURE_SD] = theta[PASS_SD] = 0.3;
  theta[RATIO_SD] = 0.1;
  theta[ABUNDANCE_SD] = theta[OCCUPANCY] = 1;
  theta[OUTLYING] = -2;
  for (int k = 0; k < m->series; k++) {
    theta[m->abundance.first_term] += m->sites[k].log_total / m->series;
  }
  return theta;
}

posterior prepare_sites(sites_model *m, const double **start) {
  m->scatter = later_scatter(m->prior);
  m->ratios_vary = m->prior.sd > 0;
  m->longest = 2;
  for (int k = 0; k < m->series; k++) {
    m->longest = imax2(m->longest, m->passes[k]);
  }
  m->fall = new_reals((size_t)m->longest);
  m->d_fall = new_reals((size_t)m->longest);
  m->pass = (site_pass *)R_alloc((size_t)m->capture.rows, sizeof(site_pass));
  const int terms = FIRST_FALL + m->longest - 1;
  const int levels = terms + m->capture.terms + m->abundance.terms;
  prepare_mixed_model(&m->capture, terms, levels);
  prepare_mixed_model(&m->abundance, terms + m->capture.terms,
                      levels + shrunken_count(&m->capture));
  const int shared = m->abundance.first_level + shrunken_count(&m->abundance);
  const int size = list_sites(m, shared);
  *start = starting_values(m, size);
  return (posterior){size, shared, log_density, m};
}
