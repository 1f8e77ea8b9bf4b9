#include "depletion/sites_model.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>

#define MOST_CHANCE (1 - 1e-9)
#define TINY 1e-150

/* The scales of the normal priors on the first parameters. */
static const double prior_scale[FIRST_FALL] = {
    [CAPTURE_SD] = 1, [ABUNDANCE_SD] = 2, [PASS_CV] = 0.25, [SLOPE] = 1};

double pass_variance(const sites_model *m, const double *theta) {
  return theta[PASS_CV] * theta[PASS_CV] + m->least_variance;
}

/* Without a floor, series that happened to be alike would make one odd catch
 * pass for odd capture. */
static double abundance_sd(const double *theta) {
  return sqrt(theta[ABUNDANCE_SD] * theta[ABUNDANCE_SD] + 0.01);
}

/* The state of a series ---------------------------------------------------- */

double log_ratio_at(const sites_model *m, const double *theta) {
  return m->prior.mean + m->prior.sd * theta[FIRST_FALL];
}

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

void set_capture(const sites_model *m, site *s, double own) {
  const double *logit = m->capture.predictor + s->row;
  const double *effort = m->effort + s->row;
  double taken = 0;
  double left = 1;
  double p = 0;
  for (int i = 0; i < s->passes; i++) {
    if (i == 0 || logit[i] != logit[i - 1]) {
      p = 1 / (1 + exp(-logit[i] - own));
    }
    const double full = effort[i] == 1 ? p : -expm1(effort[i] * log1p(-p));
    const double chance = full * m->fall[i];
    site_pass *pass = m->pass + s->row + i;
    pass->chance = chance < MOST_CHANCE ? chance : MOST_CHANCE;
    pass->slope = effort[i] == 1 ? 1 - p : effort[i] * p * (1 / full - 1);
    pass->cell = left * pass->chance + TINY;
    taken += pass->cell;
    left = left * (1 - pass->chance) + TINY;
  }
  s->taken = taken;
  s->left = left;
}

/* Roughly that of the logarithm of a sum over the cells. */
static double log_variance(double count, double variance) {
  return 1 / (count + 0.5) + variance / 2;
}

/* A large catch all but fixes the abundance, given the capture. The sampler
 * could not follow so thin a ridge. So its parameter is the effect's normal
 * score in the posterior that the log catch would give, if that were normal.
 * This change of variable leaves the model as it is. */
static void set_abundance(site *s, double mean, double sd, double variance,
                          const double *z) {
  s->gap = s->log_total - log(s->taken) - mean;
  s->catch_variance = log_variance(s->total, variance);
  s->precision = 1 / (sd * sd + s->catch_variance);
  s->shrunk = sqrt(s->catch_variance * s->precision);
  s->effect = sd * s->gap * s->precision + s->shrunk * z[1];
  s->fish = exp(mean + sd * s->effect);
  if (s->marked > 0) {
    s->marks = s->marked * exp(sqrt(log_variance(s->marked, variance)) * z[2]);
  }
}

/* Short loops are quicker than one long one, here and below: the processor can
 * then work on several series at once. */
void set_sites(const sites_model *m, const double *theta) {
  predict_rows(&m->capture, theta);
  predict_rows(&m->abundance, theta);
  set_falls(m, theta);
  for (site *s = m->sites; s < m->sites + m->series; s++) {
    set_capture(m, s, theta[CAPTURE_SD] * theta[s->first]);
  }
  const double sd = abundance_sd(theta);
  const double slope = theta[SLOPE] * theta[CAPTURE_SD];
  for (int k = 0; k < m->series; k++) {
    site *s = m->sites + k;
    set_abundance(s, m->abundance.predictor[k] + slope * theta[s->first], sd,
                  pass_variance(m, theta), theta + s->first);
  }
}

/* The negative binomial ---------------------------------------------------- */

double cell_terms(double count, double mean, double variance) {
  const double ratio = mean * variance;
  return -log1p(ratio) / variance - (count > 0 ? count * log1p(1 / ratio) : 0);
}

double count_terms(const sites_model *m, double variance, double *derivative) {
  const double shape = 1 / variance;
  double sum = 0;
  double rise = 0; /* digamma(shape + count) - digamma(shape) */
  for (int k = 0; k < m->distinct; k++) {
    const double before = k > 0 ? m->count[k - 1] : 0;
    if (!derivative) {
      sum -= m->frequency[k] * lbeta(m->count[k], shape);
      continue;
    }
    /* The recurrence is far quicker, over a small step. */
    const int steps = (int)fmin(100, m->count[k] - before);
    for (int j = 0; j < steps; j++) {
      rise += 1 / (shape + before + j);
    }
    rise = steps < 100 ? rise : digamma(shape + m->count[k]) - digamma(shape);
    *derivative -= m->frequency[k] * rise * shape * shape;
  }
  return sum;
}

/* The parts of the derivative in the variance, over many cells. */
typedef struct {
  double scores;
  double log_ratios;
  double ratios; /* a product not yet in those, which saves logarithms */
} cell_sums;

/* Returns the derivative in log(mean). */
static double trace_cell(double count, double mean, double variance,
                         cell_sums *sum) {
  const double ratio = 1 + mean * variance;
  const double score = (count - mean) / ratio;
  sum->scores += score;
  sum->ratios *= ratio;
  if (sum->ratios > 1e100) {
    sum->log_ratios += log(sum->ratios);
    sum->ratios = 1;
  }
  return score;
}

/* The posterior ------------------------------------------------------------ */

/* With the Jacobians of its changes of variable. */
static double site_log_density(const sites_model *m, const site *s,
                               const double *theta) {
  const double variance = pass_variance(m, theta);
  const double z = theta[s->first];
  double sum = log(s->shrunk) - (s->effect * s->effect + z * z) / 2;
  for (int row = s->row; row < s->row + s->passes; row++) {
    sum += cell_terms(m->unmarked[row] + m->recaptured[row],
                      (s->fish + s->marks) * m->pass[row].cell, variance);
  }
  if (s->marked > 0) {
    sum += cell_terms(s->missed, s->marks * s->left, variance) -
           s->total * log1p(s->marks / s->fish) -
           (s->marked - s->missed) * log1p(s->fish / s->marks) +
           log(log_variance(s->marked, variance)) / 2;
  }
  return sum;
}

/* Returns the derivative in the variance of the gamma factors. */
static double trace_cells(const sites_model *m, double variance) {
  cell_sums sum = {0, 0, 1};
  for (site *s = m->sites; s < m->sites + m->series; s++) {
    double d_both = 0;
    for (int row = s->row; row < s->row + s->passes; row++) {
      d_both += m->pass[row].d_cell =
          trace_cell(m->unmarked[row] + m->recaptured[row],
                     (s->fish + s->marks) * m->pass[row].cell, variance, &sum);
    }
    s->d_fish = d_both;
    if (s->marked > 0) {
      const double share = s->marks / (s->fish + s->marks);
      const double of_marks =
          share * (d_both - s->total) + (1 - share) * (s->marked - s->missed);
      s->d_left = trace_cell(s->missed, s->marks * s->left, variance, &sum);
      s->d_fish -= of_marks;
      s->d_marks = of_marks + s->d_left;
    }
  }
  double derivative =
      ((sum.log_ratios + log(sum.ratios)) / variance + sum.scores) / variance;
  count_terms(m, variance, &derivative);
  return derivative;
}

/* Returns the derivative in the series' own effect on capture. `d_taken` is in
 * the chance itself. */
static double trace_capture(const sites_model *m, const site *s,
                            double d_taken) {
  double d_later = s->d_left;
  double sum = 0;
  for (int i = s->passes - 1; i >= 0; i--) {
    const site_pass *pass = m->pass + s->row + i;
    const double d_cell = pass->d_cell + d_taken * pass->cell;
    const double d_chance =
        pass->chance < MOST_CHANCE
            ? d_cell - d_later * (pass->chance / (1 - pass->chance))
            : 0;
    d_later += d_cell;
    m->d_fall[i] += d_chance;
    sum += m->capture.d_predictor[s->row + i] = d_chance * pass->slope;
  }
  return sum;
}

/* Overwrites the gradient of the series' own parameters, and adds to that of
 * the first ones. `d_variance` is from trace_cells(). */
static void trace_sites(const sites_model *m, const double *theta,
                        double d_variance, double *gradient) {
  const double sd = abundance_sd(theta);
  double d_sd = 0;
  for (int k = 0; k < m->series; k++) {
    const site *s = m->sites + k;
    const double *z = theta + s->first;
    double *d_z = gradient + s->first;
    const double d_effect = s->d_fish * sd - s->effect;
    const double d_gap = d_effect * sd * s->precision;
    const double d_log_shrunk = d_effect * s->shrunk * z[1] + 1;
    const double d_both = -(d_gap * s->gap + d_log_shrunk / 2) * s->precision;
    const double d_mean = m->abundance.d_predictor[k] = s->d_fish - d_gap;
    const double d_own =
        trace_capture(m, s, -d_gap / s->taken) + d_mean * theta[SLOPE];
    d_sd += s->d_fish * s->effect + d_effect * s->gap * s->precision +
            2 * sd * d_both;
    d_variance += (d_both + d_log_shrunk / (2 * s->catch_variance)) / 2;
    gradient[SLOPE] += d_mean * theta[CAPTURE_SD] * z[0];
    gradient[CAPTURE_SD] += d_own * z[0];
    d_z[0] = d_own * theta[CAPTURE_SD] - z[0];
    d_z[1] = d_effect * s->shrunk;
    if (s->marked > 0) {
      const double of_marks = log_variance(s->marked, pass_variance(m, theta));
      d_z[2] = s->d_marks * sqrt(of_marks);
      d_variance += (d_z[2] * z[2] + 1) / (4 * of_marks);
    }
  }
  gradient[ABUNDANCE_SD] += d_sd * theta[ABUNDANCE_SD] / sd;
  gradient[PASS_CV] += 2 * theta[PASS_CV] * d_variance;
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
  double sum = wanted ? count_terms(m, pass_variance(m, theta), NULL) : 0;
  for (int j = 0; j < m->capture.first_term; j++) {
    gradient[j] = -theta[j] / (j < FIRST_FALL ? pow(prior_scale[j], 2) : 1);
    sum += theta[j] * gradient[j] / 2;
  }
  for (int i = 0; i < m->longest; i++) {
    m->d_fall[i] = 0;
  }
  set_sites(m, theta);
  for (int k = 0; wanted && k < m->series; k++) {
    sum += site_log_density(m, m->sites + k, theta);
  }
  trace_sites(m, theta, trace_cells(m, pass_variance(m, theta)), gradient);
  trace_falls(m, gradient);
  return sum + trace_rows(&m->capture, theta, gradient) +
         trace_rows(&m->abundance, theta, gradient);
}

/* Setting out -------------------------------------------------------------- */

/* Returns the number of parameters, of which `shared` come first. */
static int list_sites(sites_model *m, int shared) {
  m->sites = (site *)R_alloc((size_t)m->series, sizeof(site));
  int size = shared;
  for (int k = 0, row = 0; k < m->series; row += m->passes[k++]) {
    site *at = m->sites + k;
    *at = (site){.row = row,
                 .passes = m->passes[k],
                 .first = size,
                 .marked = m->marked[k],
                 .missed = m->marked[k]};
    for (int i = row; i < row + m->passes[k]; i++) {
      at->total += m->unmarked[i];
      at->missed -= m->recaptured[i];
    }
    at->log_total = log(at->total + 0.5);
    size += 2 + (m->marked[k] > 0);
  }
  return size;
}

static const double *starting_values(const sites_model *m, int size) {
  double *theta = new_reals((size_t)size);
  theta[CAPTURE_SD] = 0.3;
  theta[ABUNDANCE_SD] = 1;
  theta[PASS_CV] = 0.2;
  for (int k = 0; k < m->series; k++) {
    theta[m->abundance.first_term] += m->sites[k].log_total / m->series;
  }
  return theta;
}

posterior prepare_sites(sites_model *m, const double **start) {
  m->scatter = later_scatter(m->prior);
  /* Unless the ratio is known, a series' own differs from the shared one at
   * least as a later fall does. Otherwise this just keeps the gamma's shape
   * finite. */
  m->least_variance = 1e-6 + (m->prior.sd > 0) * m->scatter * m->scatter / 2;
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
