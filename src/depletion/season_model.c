#include "depletion/season_model.h"

#include "numerics/matrix.h"

#include <R_ext/Memory.h>
#include <Rmath.h>
#include <math.h>
#include <string.h>

/* Far beyond any effect on log q. A finite bound spares it a ridge penalty. */
#define MOST_EFFECT 1e3

/* A stock on the path is its value, its derivative in M, and those in the
 * season's own parameters. */
enum { VALUE, BY_MORTALITY, BY_OWN };

static int stock_width(const season *s) {
  return BY_OWN + 1 + s->pulses;
}

/* Setting out -------------------------------------------------------------- */

static void list_steps(season *s) {
  s->step_of = (int *)R_alloc((size_t)s->steps, sizeof(int));
  s->rows = s->opening = 0;
  s->total = s->largest = 0;
  for (int t = 0; t < s->steps; t++) {
    s->total += s->caught[t];
    s->largest = fmax(s->largest, s->caught[t]);
    s->opening += s->pulses == 0 || s->time[t] < s->pulse_time[0];
    if (!isnan(s->index[t])) {
      s->step_of[s->rows++] = t;
    }
  }
}

static void list_errors(season_model *m, int rows) {
  double *lag = new_reals((size_t)rows);
  m->log_unit = 0;
  for (const season *s = m->seasons; s < m->seasons + m->count; s++) {
    double before = -INFINITY;
    for (int i = 0; i < s->rows; i++) {
      const int t = s->step_of[i];
      lag[s->first_row + i] = (s->time[t] - before) / s->step;
      before = s->time[t];
      m->log_unit += (s->index[t] - log(s->total)) / rows;
    }
  }
  m->errors = new_ar1_errors(rows, lag);
  m->residual = new_reals((size_t)rows);
}

void prepare_seasons(season_model *m) {
  m->size = FIRST_EFFECT + m->columns;
  m->duration = 0;
  int rows = 0;
  size_t room = 0;
  for (int k = 0; k < m->count; k++) {
    season *s = m->seasons + k;
    list_steps(s);
    s->place = k;
    s->first = m->size;
    s->first_row = rows;
    m->size += 1 + s->pulses;
    rows += s->rows;
    m->duration = fmax(m->duration, s->time[s->steps - 1] + s->step);
    const size_t needed = (size_t)s->steps * (size_t)stock_width(s);
    room = needed > room ? needed : room;
  }
  m->path = new_reals(room);
  m->variance = 1;
  list_errors(m, rows);
}

/* From the parameters to the stock ----------------------------------------- */

double mortality_at(const season_model *m, const double *theta) {
  return theta[TOTAL_LOSS] / m->duration;
}

double log_catchability(const season_model *m, const season *s,
                        const double *theta, double weight, double *gradient) {
  double sum = m->log_unit;
  for (int j = 0; j < m->columns; j++) {
    const double x = m->design[(size_t)j * (size_t)m->count + (size_t)s->place];
    sum += x * theta[FIRST_EFFECT + j];
    if (gradient) {
      gradient[FIRST_EFFECT + j] += weight * x;
    }
  }
  return sum;
}

/* Back from the last step before any pulse. Overwrites the first three elements
 * of `stock`. */
static void find_initial(const season_model *m, const season *s,
                         const double *theta, double *stock) {
  const double M = mortality_at(m, theta);
  stock[VALUE] = stock[BY_MORTALITY] = 0;
  for (int t = 0; t < s->opening; t++) {
    const double middle = s->time[t] + s->step / 2;
    const double gross = exp(M * middle);
    double fish = s->caught[t] * gross;
    if (t == s->opening - 1) {
      stock[BY_OWN] = s->total * exp(theta[s->first]) * gross;
      fish = fish / 2 + stock[BY_OWN];
    }
    stock[VALUE] += fish;
    stock[BY_MORTALITY] += fish * middle;
  }
}

static double use_stock(const season_model *m, const season *s,
                        const double *stock, int own, double weight,
                        double *gradient) {
  if (gradient) {
    gradient[TOTAL_LOSS] += weight * stock[BY_MORTALITY] / m->duration;
    add_multiple(gradient + s->first, weight, stock + BY_OWN, own);
  }
  return stock[VALUE];
}

double initial_stock(const season_model *m, const season *s,
                     const double *theta, double weight, double *gradient) {
  double stock[BY_OWN + 1] = {0};
  find_initial(m, s, theta, stock);
  return use_stock(m, s, stock, 1, weight, gradient);
}

double recruits(const season *s, int pulse, const double *theta, double weight,
                double *gradient) {
  const int j = s->first + 1 + pulse;
  if (gradient) {
    gradient[j] += weight * s->total * exp(theta[j]);
  }
  return s->total * expm1(theta[j]);
}

static void survive(const season *s, double M, double time, double *stock) {
  const double survival = exp(-M * time);
  stock[BY_MORTALITY] -= time * stock[VALUE];
  for (int j = 0; j < stock_width(s); j++) {
    stock[j] *= survival;
  }
}

void follow_stock(const season_model *m, const season *s, const double *theta) {
  const double M = mortality_at(m, theta);
  const size_t width = (size_t)stock_width(s);
  double *stock = memset(m->path, 0, width * sizeof(double));
  find_initial(m, s, theta, stock);
  double now = 0;
  for (int t = 0, pulse = 0; t < s->steps; t++) {
    if (t > 0) {
      stock = memcpy(stock + width, stock, width * sizeof(double));
      stock[VALUE] -= s->caught[t - 1] / 2;
    }
    for (; pulse < s->pulses && s->pulse_time[pulse] <= s->time[t]; pulse++) {
      survive(s, M, s->pulse_time[pulse] - now, stock);
      now = s->pulse_time[pulse];
      const double fish = recruits(s, pulse, theta, 0, NULL);
      stock[VALUE] += fish;
      stock[BY_OWN + 1 + pulse] = fish + s->total;
    }
    survive(s, M, s->time[t] + s->step / 2 - now, stock);
    now = s->time[t] + s->step / 2;
    stock[VALUE] -= s->caught[t] / 2;
  }
}

double stock_fished(const season_model *m, const season *s, int step,
                    double weight, double *gradient) {
  const double *stock = m->path + (size_t)step * (size_t)stock_width(s);
  return use_stock(m, s, stock, 1 + s->pulses, weight, gradient);
}

double stock_left(const season_model *m, const season *s, const double *theta,
                  int step, double weight, double *gradient) {
  const double survival = exp(-mortality_at(m, theta) * s->step / 2);
  const double left =
      survival * (stock_fished(m, s, step, weight * survival, gradient) -
                  s->caught[step] / 2);
  if (gradient) {
    gradient[TOTAL_LOSS] -= weight * left * s->step / 2 / m->duration;
  }
  return left;
}

/* The likelihood ----------------------------------------------------------- */

double index_error(const season_model *m, const season *s, const double *theta,
                   int row, double weight, double *gradient) {
  const int t = s->step_of[row];
  const double stock = stock_fished(m, s, t, 0, NULL);
  stock_fished(m, s, t, -weight / stock, gradient);
  return s->index[t] - log(stock) -
         log_catchability(m, s, theta, -weight, gradient);
}

static bool stays_above_zero(const season_model *m, const season *s) {
  for (int t = 0; t < s->steps; t++) {
    if (!(stock_fished(m, s, t, 0, NULL) > 0)) {
      return false;
    }
  }
  return true;
}

static double season_squares(const season_model *m, const season *s,
                             const double *theta, double *gradient) {
  follow_stock(m, s, theta);
  if (!stays_above_zero(m, s)) {
    return INFINITY;
  }
  const ar1_errors errors = some_errors(&m->errors, s->first_row, s->rows);
  double *residual = m->residual + s->first_row;
  for (int i = 0; i < s->rows; i++) {
    residual[i] = index_error(m, s, theta, i, 0, NULL);
  }
  whiten(&errors, residual);
  const double squares = dot(residual, residual, s->rows);
  whiten_transposed(&errors, residual);
  for (int i = 0; gradient && i < s->rows; i++) {
    index_error(m, s, theta, i, residual[i] / m->variance, gradient);
  }
  return squares;
}

static double half_squares(const double *theta, double *gradient,
                           const void *context) {
  const season_model *m = context;
  if (gradient) {
    memset(gradient, 0, (size_t)m->size * sizeof(double));
  }
  double squares = 0;
  for (int k = 0; k < m->count; k++) {
    squares += season_squares(m, m->seasons + k, theta, gradient);
  }
  return squares / (2 * m->variance);
}

objective season_likelihood(const season_model *m) {
  double *lower = new_reals((size_t)m->size);
  double *upper = new_reals((size_t)m->size);
  for (int j = FIRST_EFFECT; j < m->size; j++) {
    const bool effect = j < FIRST_EFFECT + m->columns;
    lower[j] = effect ? -MOST_EFFECT : 0;
    upper[j] = effect ? MOST_EFFECT : MOST_LOG_STOCK;
  }
  for (int k = 0; k < m->count; k++) {
    lower[m->seasons[k].first] = -MOST_LOG_STOCK;
  }
  const bool known = !isnan(m->mortality);
  lower[TOTAL_LOSS] = known ? m->mortality * m->duration : 0;
  upper[TOTAL_LOSS] = known ? lower[TOTAL_LOSS] : MOST_LOSS;
  return (objective){m->size, lower, upper, half_squares, m, false};
}

void set_stocks(const season_model *m, double log_stock, double *theta) {
  const double M = mortality_at(m, theta);
  for (const season *s = m->seasons; s < m->seasons + m->count; s++) {
    theta[s->first] = log_stock;
    for (int j = s->pulses - 1, t = s->steps - 1; j >= 0; j--) {
      double fish = 0;
      for (; s->time[t] >= s->pulse_time[j]; t--) {
        const double wait = s->time[t] + s->step / 2 - s->pulse_time[j];
        fish += s->caught[t] * exp(M * wait);
      }
      theta[s->first + 1 + j] =
          fmin(MOST_LOG_STOCK, log1p((fish + s->largest) / s->total));
    }
  }
}

linear_model linearise_seasons(const season_model *m, const double *theta) {
  const size_t rows = (size_t)m->errors.rows;
  const size_t size = (size_t)m->size;
  const size_t first_free = isnan(m->mortality) ? 0U : (size_t)FIRST_EFFECT;
  double *response = new_reals(rows);
  double *design = new_reals(rows * size);
  double *gradient = new_reals(size);
  for (const season *s = m->seasons; s < m->seasons + m->count; s++) {
    follow_stock(m, s, theta);
    for (int i = 0; i < s->rows; i++) {
      const size_t row = (size_t)s->first_row + (size_t)i;
      memset(gradient, 0, size * sizeof(double));
      response[row] = index_error(m, s, theta, i, -1, gradient);
      for (size_t j = first_free; j < size; j++) {
        design[j * rows + row] = gradient[j];
      }
    }
  }
  return (linear_model){response, design, m->size};
}
