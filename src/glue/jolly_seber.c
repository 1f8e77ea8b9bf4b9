#include "glue/plan.h"
#include "glue/progress.h"
#include "glue/recaptures.h"
#include "tagging/plan.h"

static const char *const terms[] = {[TERM_MARKED_FRACTION] = "marked_fraction",
                                    [TERM_M] = "M",
                                    [TERM_N] = "N",
                                    [TERM_PHI] = "phi",
                                    [TERM_B] = "B",
                                    [TERM_P] = "p"};

/* `estimates` run by occasion, term and group; `own_variance` by occasion and
 * group. `initial` and `threshold` have an element for each group. */
SEXP r_jolly_seber_fit(SEXP list, SEXP options) {
  const study s = list_study(list);
  const double *initial = list_reals(options, "initial", s.groups);
  const double *threshold = list_reals(options, "threshold", s.groups);
  jolly_seber_options chosen = {list_flag(options, "adjusted"),
                                list_flag(options, "recruitment"), 0, 0, false};
  const R_xlen_t count = s.rows * JOLLY_SEBER_TERMS;
  occasion_fit *fits =
      (occasion_fit *)R_alloc((size_t)s.occasions, sizeof(occasion_fit));
  open_estimate *estimates =
      (open_estimate *)R_alloc((size_t)count, sizeof(open_estimate));
  occasion_chances *chances =
      (occasion_chances *)R_alloc((size_t)s.rows, sizeof(occasion_chances));
  const char *names[] = {"own_variance", "estimates", "expected", "terms", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SEXP bar = PROTECT(start_progress());
  double *own_variance = add_reals(result, 0, s.rows);

  for (R_xlen_t group = 0, row = 0; group < s.groups; group++) {
    show_progress(bar, group, s.groups);
    chosen.initial = initial[group];
    chosen.threshold = threshold[group];
    fit_jolly_seber(s.counts + row, s.occasions, &chosen, fits);
    open_estimate *out = estimates + row * JOLLY_SEBER_TERMS;
    for (int i = 0; i < s.occasions; i++, row++) {
      for (int term = 0; term < JOLLY_SEBER_TERMS; term++) {
        out[i + term * s.occasions] = fits[i].term[term];
      }
      own_variance[row] = nan_to_na(fits[i].own_variance);
      chances[row] = fits[i].chances;
    }
  }
  SET_VECTOR_ELT(result, 1, estimates_to_list(estimates, count));
  SET_VECTOR_ELT(result, 2, expected_recaptures(&s, chances));
  add_labels(result, 3, terms, JOLLY_SEBER_TERMS);
  end_progress(bar);
  UNPROTECT(2);
  return result;
}

SEXP r_jolly_seber_plan(SEXP design, SEXP options) {
  const tagging_design d = {list_real(design, "N"),
                            list_real(design, "survival"),
                            list_real(design, "p"),
                            (int)list_real(design, "occasions"),
                            list_real(design, "release_share"),
                            list_real(design, "tag_loss"),
                            list_real(design, "heterogeneity"),
                            {list_flag(options, "adjusted"), true, NAN,
                             list_real(options, "threshold"), false}};
  const simulation t = begin_simulation(design, 2 * (d.occasions - 2));
  simulate_jolly_seber(&d, t.replicates, t.results);
  return end_simulation(t);
}
