#include "returns/pattern.h"

#include "numerics/matrix.h"
#include "returns/moves.h"

#include <Rmath.h>

/* A cycle's lines are nearly equal, with this standard deviation, or else lie
 * apart. Their root mean square then runs up to about MOST_APART, at which odd
 * and even broods differ 80-fold. */
#define EQUAL_SD 0.15
#define CHANCE_APART 0.1
#define MOST_APART 2.2

/* The density of no alternation, relative to what is added at MOST_APART. It is
 * set so that the limits of simulated alternating rivers hold. */
#define EVEN_DENSITY 0.25

/* About one brood in thirty fails, and is then about a twenty-fifth as strong.
 * Failures are proposed more often than that, so that they are tried. */
#define FAILURE_ODDS 0.036
#define FAILURE_MEAN (-3.2)
#define FAILURE_SD 1.3
#define PROPOSED_ODDS 0.25

brood_pattern start_pattern(const stock *s) {
  const size_t broods = (size_t)s->strength.broods;
  brood_pattern p = {.failure = new_reals(broods), .step = new_reals(broods)};
  for (int j = 0; j < CYCLES; j++) {
    p.cycles[j].period = 2 + j;
  }
  p.cycles->is_favoured = true;
  return p;
}

/* Adds `step` to the pattern of the broods from `first` to `last`, and returns
 * whether that was accepted. Unless it is `carried`, their strengths stay. */
static bool try_pattern(stock *s, int first, int last, const double *step,
                        double log_ratio, bool carried) {
  double *pattern = s->strength.pattern + first;
  const int count = last - first + 1;
  if (carried && is_well_aged(s, first, last)) {
    return false;
  }
  if (!carried) {
    log_ratio -= innovation_density(&s->strength, first, last);
  }
  add_multiple(pattern, 1, step, count);
  const bool accepted =
      carried ? try_broods(s, first, last, step, log_ratio)
              : metropolis_accepts(
                    log_ratio + innovation_density(&s->strength, first, last));
  if (!accepted) {
    add_multiple(pattern, -1, step, count);
  }
  return accepted;
}

/* Cycles ------------------------------------------------------------------- */

/* Taken from each line, so that a cycle leaves the mean brood as it is. */
static double log_mean(const cycle *c) {
  double sum = 0;
  for (int j = 0; j < c->period; j++) {
    sum += exp(c->line[j]);
  }
  return log(sum / c->period);
}

/* Lines that lie apart are evenly spread over a ball, with a soft edge. */
static double usual_prior(const cycle *c, prior_scales scales) {
  const double half = (c->period - 1) / 2.0;
  const double squares = dot(c->line, c->line, c->period);
  const double width = 2 * scales.strength * square(EQUAL_SD);
  const double edge = scales.cycles * square(MOST_APART) * c->period;
  const double equal = -half * log(width) - squares / width;
  const double apart = log(gammafn(1 + half) / gammafn(1 + half / 3)) -
                       half * log(edge) - R_pow_di(squares / edge, 3);
  return logspace_add(log1p(-CHANCE_APART) + equal, log(CHANCE_APART) + apart);
}

static double cycle_prior(const cycle *c, prior_scales scales) {
  if (!c->is_favoured) {
    return usual_prior(c, scales);
  }
  const double x = square(c->line[0] / MOST_APART) / scales.cycles;
  return log(EVEN_DENSITY + x) - R_pow_di(x, 3) - log(scales.cycles) / 2;
}

/* A region can put a river far beyond both priors, where their ratio would
 * overflow. */
double pattern_weight(const brood_pattern *p) {
  const prior_scales alone = {1, 1, 1};
  cycle c = p->cycles[0];
  c.line[0] = fmin(fabs(c.line[0]), 2 * MOST_APART);
  c.line[1] = -c.line[0];
  return exp(usual_prior(&c, alone) - cycle_prior(&c, alone));
}

static void move_line(cycle *c, stock *s, double *steps, prior_scales scales,
                      bool carried) {
  const int line = (int)R_unif_index(c->period);
  const double step = random_step(0.8 * sqrt(scales.strength));
  cycle moved = *c;
  for (int j = 0; j < c->period; j++) {
    moved.line[j] += step * ((j == line) - 1.0 / c->period);
  }
  const double rise = log_mean(&moved) - log_mean(c);
  for (int b = 0; b < s->strength.broods; b++) {
    steps[b] = moved.line[b % c->period] - c->line[b % c->period] - rise;
  }
  const double log_ratio = cycle_prior(&moved, scales) - cycle_prior(c, scales);
  if (try_pattern(s, 0, s->strength.broods - 1, steps, log_ratio, carried)) {
    *c = moved;
  }
}

/* Failures ----------------------------------------------------------------- */

static double draw_failure(double odds) {
  return unif_rand() * (1 + odds) < odds ? rnorm(FAILURE_MEAN, FAILURE_SD) : 0;
}

static void move_failure(brood_pattern *p, stock *s, int brood, double odds,
                         bool carried) {
  const double proposal = draw_failure(PROPOSED_ODDS);
  const double step = proposal - p->failure[brood];
  const int more = (proposal != 0) - (p->failure[brood] != 0);
  if (step != 0 && try_pattern(s, brood, brood, &step,
                               more * log(odds / PROPOSED_ODDS), carried)) {
    p->failure[brood] = proposal;
    p->failures += more;
  }
}

/* Both --------------------------------------------------------------------- */

/* Carried steps suit broods that the data say little about, and the others suit
 * broods that they fix. The longer cycles take turns. */
void move_pattern(brood_pattern *p, stock *s, prior_scales scales) {
  cycle *longer = p->cycles + 1 + (int)R_unif_index(CYCLES - 1);
  for (int carried = 0; carried < 2; carried++) {
    move_line(p->cycles, s, p->step, scales, carried);
    move_line(longer, s, p->step, scales, carried);
    for (int b = 0; b < s->strength.broods; b++) {
      move_failure(p, s, b, FAILURE_ODDS * scales.strength, carried);
    }
  }
}

double pattern_prior(const brood_pattern *p, const stock *s,
                     prior_scales scales) {
  const double odds = FAILURE_ODDS * scales.strength;
  double sum = p->failures * log(odds) - s->strength.broods * log1p(odds);
  for (const cycle *c = p->cycles; c < p->cycles + CYCLES; c++) {
    sum += cycle_prior(c, scales);
  }
  return sum;
}

void forecast_broods(const brood_pattern *p, stock *s, prior_scales scales) {
  const double odds =
      s->priors->has_patterns ? FAILURE_ODDS * scales.strength : 0;
  for (int b = s->strength.broods; b < brood_count(s->r) + s->r->horizon; b++) {
    s->strength.pattern[b] = draw_failure(odds);
    for (const cycle *c = p->cycles; c < p->cycles + CYCLES; c++) {
      s->strength.pattern[b] += c->line[b % c->period] - log_mean(c);
    }
    forecast_strength(&s->strength, b);
  }
}
