#include "mortality/catch_curve.h"

#include "numerics/least_squares.h"

#include <math.h>

/* The line is refitted this often, since its heights depend slightly on its own
 * slope. */
enum { MOST_LINE_STEPS = 50 };

/* F by equation 2.1, and M as the rest. Returns false if that would be below
 * zero. The limits are left as they were, but stretched to hold the values. */
static bool split_loss(const recovery_series *s, estimate Z, decay_fit *fit) {
  double F = 0;
  if (!isnan(s->released)) {
    F = fishing_for_total(s, Z.value);
    if (!(F < Z.value)) {
      return false;
    }
    const double slope =
        (fishing_for_total(s, Z.value * (1 + 1e-7)) - F) / (Z.value * 1e-7);
    const double own =
        F * F * fit->widest * (1 / total_recovered(s) - 1 / s->released);
    fit->term[TERM_F] =
        with_value(fit->term[TERM_F], F, slope * slope * Z.variance + own);
    fit->term[TERM_NATURAL] =
        with_value(fit->term[TERM_NATURAL], Z.value - F,
                   (1 - slope) * (1 - slope) * Z.variance + own);
    fit->covariance = slope * Z.variance;
  }
  fit->term[TERM_Z] = Z;
  fit->term[DECAY_SURVIVAL] = survival_of(Z);
  fit->theta[0] = F;
  fit->theta[1] = Z.value - F;
  return true;
}

/* The regression ----------------------------------------------------------- */

/* An interval's mean height lies above the height at its middle, by a factor
 * that depends on Z and its width. With equal widths that moves no slope. */
static double log_height(const recovery_series *s, int i, double Z) {
  const double half = fabs(Z) * s->width[i] / 2;
  const double log_factor =
      half > 0 ? half + log(-expm1(-2 * half) / (2 * half)) : 0;
  return log(s->count[i] / s->width[i]) - log_factor;
}

/* Also overwrites the residual sum of `squares` about the line `before`. */
static line fit_heights(const recovery_series *s, const line *before,
                        double *squares) {
  line decline = {0};
  double from = 0;
  *squares = 0;
  for (int i = 0; i < s->intervals; i++) {
    if (is_watched(s, i) && isfinite(s->width[i])) {
      const double middle = from + s->width[i] / 2;
      const double y = log_height(s, i, line_slope(before));
      line_add(&decline, middle, y, 1);
      *squares += pow(y - line_at(before, middle), 2);
    }
    from += s->width[i];
  }
  return decline;
}

void fit_recovery_line(const recovery_series *s, double level, decay_fit *fit) {
  line decline = {0};
  double squares = 0;
  for (int step = 0; step < MOST_LINE_STEPS; step++) {
    decline = fit_heights(s, &decline, &squares);
  }
  const double Z = -line_slope(&decline);
  /* The log of a zero count has spoilt the line, or it does not fall. */
  if (!isfinite(squares) || !(Z > 0)) {
    fit->by_likelihood = true;
    return;
  }
  const dispersion c_hat =
      estimate_dispersion(squares > 1e-24 ? squares : 0, decline.weight - 2);
  const double half_width =
      sqrt(deviance_threshold(c_hat, level, false) / decline.sum_xx);
  /* An exact line measures no scatter, so the likelihood's limits stay. */
  const estimate slope =
      c_hat.value == 0 ? with_value(fit->term[TERM_Z], Z, 0)
                       : (estimate){Z,
                                    c_hat.value / decline.sum_xx,
                                    {fmax(0, Z - half_width), Z + half_width}};
  fit->by_likelihood = !split_loss(s, slope, fit);
  if (fit->by_likelihood) {
    return;
  }
  fit->c_hat = c_hat;
  fit->test.statistic = fit->test.p_value = NAN;
  fit->test.dof = c_hat.dof;
  const double errors =
      sqrt(deviance_threshold((dispersion){1, c_hat.dof}, level, false));
  for (int k = TERM_F;
       k <= TERM_NATURAL && !isnan(s->released) && half_width != 0; k++) {
    estimate *e = fit->term + k;
    const double half = c_hat.dof > 0 ? errors * sqrt(e->variance) : INFINITY;
    e->limits = (interval){fmax(0, e->value - half), e->value + half};
  }
}

/* Chapman and Robson ------------------------------------------------------- */

/* Ages count in intervals from the first one watched. */
typedef struct {
  int first;
  int ages;
  double fish;
  double age_sum;
} catch_curve;

static catch_curve tally_curve(const recovery_series *s) {
  catch_curve c = {0, 0, 0, 0};
  for (int i = 0; i < s->intervals; i++) {
    if (is_watched(s, i) && isfinite(s->width[i])) {
      c.first = c.ages == 0 ? i : c.first;
      c.fish += s->count[i];
      c.age_sum += s->count[i] * c.ages++;
    }
  }
  return c;
}

/* The chi-square per degree of freedom about a decline from the first age. */
static double inflation(const recovery_series *s, catch_curve c, double S) {
  double sum = 0;
  for (int age = 1; age < c.ages; age++) {
    const double expected = s->count[c.first] * pow(S, age);
    sum += pow(s->count[c.first + age] - expected, 2) / expected;
  }
  return isfinite(sum) ? sum / (c.ages - 1) : NAN;
}

/* For counts, survival is the unbiased estimate. Minus its log would be biased
 * for Z, so Z has a correction of its own. Both corrections count single fish.
 * Catches per effort have no such unit, and get the large-sample forms. */
void fit_chapman_robson(const recovery_series *s, decay_fit *fit) {
  const catch_curve c = tally_curve(s);
  const double n = c.fish;
  const double T = c.age_sum;
  const double width = s->width[c.first];
  const double S = T / (n + T - s->counts);
  const double Z =
      -log(S) -
      (s->counts ? (n - 1) * (n - 2) / (n * (T + 1) * (n + T - 1)) : 0);
  const double variance =
      pow(expm1(-Z), 2) / (n * exp(-Z)) * inflation(s, c, S);
  const double S_variance =
      s->counts ? S * (S - (T - 1) / (n + T - 2)) : S * S * variance;
  const estimate likeliest = fit->term[DECAY_SURVIVAL];
  fit->by_likelihood = !(n > s->counts && T > 0 && Z > 0) ||
                       !split_loss(s,
                                   with_value(fit->term[TERM_Z], Z / width,
                                              variance / (width * width)),
                                   fit);
  if (!fit->by_likelihood) {
    const double per_unit = pow(S, 1 / width);
    const double slope = per_unit / (S * width);
    fit->term[DECAY_SURVIVAL] =
        with_value(likeliest, per_unit, slope * slope * S_variance);
  }
}
