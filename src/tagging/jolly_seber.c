#include "tagging/jolly_seber.h"

#include <R_ext/Memory.h>
#include <math.h>

/* An estimate is impossible only if it is out by more than this fraction. */
#define ROUNDING 1e-12

/* Seber adds one to each count of a ratio, which removes most of its bias. */
static double ratio(double above, double below, bool adjusted) {
  return (above + adjusted) / (below + adjusted);
}

static open_estimate noted(double value, double variance, estimate_note note) {
  if (!isfinite(value)) {
    return no_estimate(note);
  }
  const bool usable = isfinite(variance) && variance >= 0;
  return (open_estimate){value, usable ? variance : NAN, {NAN, NAN}, note};
}

static bool lacks_data(open_estimate e) {
  return e.note != NOTE_NONE && e.note != NOTE_BOUNDARY;
}

/* An estimate is missing, or rough, for the same reason as those it needs. */
static estimate_note inherited(open_estimate a, open_estimate b) {
  if (isnan(b.value) && !isnan(a.value)) {
    return b.note;
  }
  return lacks_data(a) ? a.note : lacks_data(b) ? b.note : NOTE_NONE;
}

/* Jolly's recurring factor 1 / r - 1 / s, times `weight`. */
static double release_error(const occasion_counts *c, double weight) {
  return weight == 0 ? 0 : weight * (1 / c->seen_again - 1 / c->released);
}

/* One occasion ------------------------------------------------------------- */

static open_estimate marked_fraction(const occasion_counts *c, bool adjusted) {
  if (c->caught == 0) {
    return no_estimate(NOTE_NO_CATCH);
  }
  const double share = ratio(c->marked, c->caught, adjusted);
  return noted(share, share * (1 - share) / c->caught, NOTE_NONE);
}

/* Equation 4. */
static open_estimate marked(const occasion_counts *c, bool adjusted) {
  if (c->released == 0) {
    return no_estimate(c->caught == 0 ? NOTE_NO_CATCH : NOTE_NO_RELEASE);
  }
  const double missed = c->missed * ratio(c->released, c->seen_again, adjusted);
  const estimate_note note = c->seen_again == 0 ? NOTE_NEVER_RECAPTURED
                             : c->missed == 0   ? NOTE_BOUNDARY
                                                : NOTE_NONE;
  return noted(c->marked + missed,
               release_error(c, missed * (missed + c->released)), note);
}

/* Equation 1. If no fish was missed, Seber's N could undercut the catch. */
static open_estimate abundance(const occasion_counts *c, open_estimate M,
                               double share) {
  if (!(M.value > 0)) {
    return no_estimate(isnan(M.value) ? M.note : NOTE_NO_MARKED);
  }
  const double N = fmax(c->caught, M.value / share);
  const double at_large = M.value - c->marked + c->released;
  const double relative =
      release_error(c, at_large / M.value) + (1 - share) / c->marked;
  return noted(N, N * (N - c->caught) * relative,
               c->marked == 0 ? NOTE_NO_MARKED : M.note);
}

static open_estimate capture(const occasion_counts *c, open_estimate M) {
  const double p = c->marked / M.value;
  const double q = 1 - p;
  const double binomial =
      p * q / M.value * (q + p * c->released / c->seen_again);
  return noted(p, release_error(c, p * p * q * q) + binomial,
               !isnan(M.value) && c->marked == 0 ? NOTE_NO_MARKED : M.note);
}

/* From one occasion to the next -------------------------------------------- */

/* Equation 2. */
static open_estimate survival(const occasion_counts *c, open_estimate M,
                              open_estimate next_M) {
  const double missed = M.value - c->marked;
  const double at_large = missed + c->released;
  const double phi = next_M.value / at_large;
  const double variance = next_M.variance / (at_large * at_large) +
                          release_error(c, phi * phi * missed / at_large) +
                          phi * (1 - phi) / at_large;
  if (at_large == 0) {
    return no_estimate(c->caught == 0 ? NOTE_NO_CATCH : NOTE_NO_RELEASE);
  }
  return noted(phi, variance,
               phi > 1 + ROUNDING ? NOTE_ABOVE_ONE : inherited(M, next_M));
}

/* The part of the variance of N that comes from its marked fraction. */
static double fraction_error(const occasion_counts *c, const occasion_fit *f) {
  const double N = f->term[TERM_N].value;
  return (N - c->caught) * (N - f->term[TERM_M].value) / c->marked;
}

static double survivors(const occasion_counts *c, double N, double phi) {
  return phi * (N - c->caught + c->released);
}

/* Equation 3. */
static open_estimate recruits(const occasion_counts *c, const occasion_fit *f) {
  const open_estimate N = f[0].term[TERM_N];
  const open_estimate next_N = f[1].term[TERM_N];
  const open_estimate next_M = f[1].term[TERM_M];
  const double phi = f[0].term[TERM_PHI].value;
  const double B = next_N.value - survivors(c, N.value, phi);
  const double share = f[0].term[TERM_M].value / N.value;
  const double missed = f[0].term[TERM_M].value - c->marked;
  const double at_large = missed + c->released;
  const double unmarked = phi * c->released * (1 - share) / share;
  const double variance =
      B * B * next_M.variance / (next_M.value * next_M.value) +
      release_error(c, unmarked * unmarked * missed / at_large) +
      (N.value - c->caught) * (next_N.value - B) * (1 - share) * (1 - phi) /
          at_large +
      fraction_error(c + 1, f + 1) + phi * phi * fraction_error(c, f);
  return noted(B, variance,
               B < -ROUNDING * N.value ? NOTE_NEGATIVE : inherited(N, next_N));
}

/* The whole study ---------------------------------------------------------- */

/* An estimate that is missing for want of recaptures still has a lower limit,
 * which is worth having for survival and for the numbers of fish. */
static void set_limits(occasion_fit *fit, int term, const occasion_counts *c,
                       const jolly_seber_options *options) {
  if (options->only_main_limits && term != TERM_N && term != TERM_PHI) {
    return;
  }
  open_estimate *e = fit->term + term;
  const bool bounded_below =
      (term == TERM_M || term == TERM_N || term == TERM_PHI) &&
      (e->note == NOTE_NEVER_RECAPTURED || e->note == NOTE_NO_MARKED);
  if (!isnan(e->value) || bounded_below) {
    e->limits =
        holding(jolly_seber_limits(term, c, options->threshold), e->value);
  }
}

/* M, phi and p, which rest on the marked fish alone. */
static void fit_marked(const occasion_counts *c, int occasions,
                       const jolly_seber_options *options, occasion_fit *fits) {
  const int last = occasions - 1;
  for (int i = 0; i <= last; i++) {
    open_estimate *term = fits[i].term;
    term[TERM_M] = i < last ? marked(c + i, options->adjusted)
                            : no_estimate(NOTE_LAST_OCCASION);
    term[TERM_P] = capture(c + i, term[TERM_M]);
    term[TERM_PHI] = no_estimate(NOTE_LAST_OCCASION);
    set_limits(fits + i, TERM_M, c + i, options);
    set_limits(fits + i, TERM_P, c + i, options);
  }
  if (options->recruitment) {
    fits[0].term[TERM_M] = (open_estimate){0, 0, {0, 0}, NOTE_NONE};
    fits[0].term[TERM_P] = no_estimate(NOTE_FIRST_OCCASION);
  }
  for (int i = 0; i < last; i++) {
    fits[i].term[TERM_PHI] =
        survival(c + i, fits[i].term[TERM_M], fits[i + 1].term[TERM_M]);
    set_limits(fits + i, TERM_PHI, c + i, options);
  }
}

static void fit_unmarked(const occasion_counts *c, int occasions,
                         const jolly_seber_options *options,
                         occasion_fit *fits) {
  for (int i = occasions - 1; i >= 0; i--) {
    open_estimate *term = fits[i].term;
    term[TERM_MARKED_FRACTION] = marked_fraction(c + i, options->adjusted);
    term[TERM_N] =
        abundance(c + i, term[TERM_M], term[TERM_MARKED_FRACTION].value);
    if (i == 0) {
      term[TERM_MARKED_FRACTION] = no_estimate(NOTE_FIRST_OCCASION);
      term[TERM_N] = no_estimate(NOTE_FIRST_OCCASION);
    }
    term[TERM_B] = i < occasions - 1 ? recruits(c + i, fits + i)
                                     : no_estimate(NOTE_LAST_OCCASION);
    set_limits(fits + i, TERM_MARKED_FRACTION, c + i, options);
    set_limits(fits + i, TERM_N, c + i, options);
    set_limits(fits + i, TERM_B, c + i, options);
  }
}

/* Equations 5 and 6. If no fish joins, each was there from the start, and all
 * can be counted as marked. N then takes the place of M. */
static void fit_without_recruits(const occasion_counts *c, int occasions,
                                 const jolly_seber_options *options,
                                 occasion_fit *fits) {
  occasion_counts *all =
      (occasion_counts *)R_alloc((size_t)occasions, sizeof(occasion_counts));
  double unmarked_later = 0;
  for (int i = occasions - 1; i >= 0; i--) {
    all[i] = c[i];
    all[i].marked = c[i].caught;
    all[i].missed += unmarked_later;
    unmarked_later += c[i].caught - c[i].marked;
  }
  fit_marked(all, occasions, options, fits);
  for (int i = 0; i < occasions; i++) {
    open_estimate *term = fits[i].term;
    term[TERM_N] = term[TERM_M];
    term[TERM_B] = (open_estimate){0, 0, {0, 0}, NOTE_NONE};
    term[TERM_M] = term[TERM_MARKED_FRACTION] = no_estimate(NOTE_NONE);
  }
}

/* Each cohort's survivors are binomial. Jolly's sum over cohorts of survivors
 * squared over cohort size is kept as a running total, so that no cohort can be
 * left out. */
static void set_own_variances(const occasion_counts *c, int occasions,
                              const jolly_seber_options *options,
                              occasion_fit *fits) {
  double N = options->initial;
  double squares = N;
  fits[0].own_variance = N - squares;
  for (int i = 1; i < occasions; i++) {
    const double next_N = fits[i].term[TERM_N].value;
    const double stayed =
        options->recruitment
            ? survivors(c + i - 1, N, fits[i - 1].term[TERM_PHI].value)
            : next_N;
    squares = squares * (stayed / N) * (stayed / N) + next_N - stayed;
    N = next_N;
    fits[i].own_variance = N - squares;
  }
}

static double share_of(double part, double whole) {
  return whole > 0 ? part / whole : 0;
}

static void fit_fished(const occasion_counts *counts, int occasions,
                       const jolly_seber_options *options, occasion_fit *fits) {
  if (options->recruitment) {
    fit_marked(counts, occasions, options, fits);
    fit_unmarked(counts, occasions, options, fits);
  } else {
    fit_without_recruits(counts, occasions, options, fits);
  }
  set_own_variances(counts, occasions, options, fits);
  for (int i = 0; i < occasions; i++) {
    const occasion_counts c = counts[i];
    fits[i].chances =
        (occasion_chances){share_of(c.seen_again, c.released),
                           share_of(c.marked, c.marked + c.missed)};
  }
}

/* The margins are the same with or without the occasions not fished. */
void fit_jolly_seber(const occasion_counts *counts, int occasions,
                     const jolly_seber_options *options, occasion_fit *fits) {
  occasion_counts *fished =
      (occasion_counts *)R_alloc((size_t)occasions, sizeof(occasion_counts));
  int count = 0;
  for (int i = 0; i < occasions; i++) {
    fished[count] = counts[i];
    count += counts[i].fished;
  }
  if (count > 0) {
    fit_fished(fished, count, options, fits);
  }
  occasion_fit skipped = {.own_variance = NAN};
  for (int term = 0; term < JOLLY_SEBER_TERMS; term++) {
    skipped.term[term] = no_estimate(NOTE_NOT_FISHED);
  }
  for (int i = occasions - 1; i >= 0; i--) {
    fits[i] = counts[i].fished ? fits[--count] : skipped;
  }
}
