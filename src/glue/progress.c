#include "glue/progress.h"

#include <R_ext/Utils.h>
#include <cli/progress.h>
#include <math.h>

/* The bar counts whole steps, and this many are finer than it can show. */
enum { STEPS = 1000 };

SEXP start_progress(void) {
  SEXP bar = PROTECT(cli_progress_bar(STEPS, NULL));
  cli_progress_set_name(bar, "Fitting");
  UNPROTECT(1);
  return bar;
}

static void show_share(SEXP bar, double share) {
  if (CLI_SHOULD_TICK) {
    cli_progress_set(bar, fmin(STEPS - 1, floor(STEPS * share)));
  }
}

void show_progress(SEXP bar, R_xlen_t done, R_xlen_t total) {
  R_CheckUserInterrupt();
  show_share(bar, (double)done / (double)total);
}

void end_progress(SEXP bar) {
  cli_progress_done(bar);
}

typedef struct {
  SEXP bar;
  R_xlen_t model;
  R_xlen_t models;
} turn;

static void report(double done, const void *context) {
  const turn *t = context;
  show_share(t->bar, ((double)t->model + done) / (double)t->models);
}

SEXP fit_each(SEXP models, SEXP (*fit_one)(SEXP, progress)) {
  if (TYPEOF(models) != VECSXP) {
    Rf_error("saiho: `models` is of the wrong type.");
  }
  SEXP results = PROTECT(Rf_allocVector(VECSXP, XLENGTH(models)));
  turn t = {PROTECT(start_progress()), 0, XLENGTH(models)};
  for (; t.model < t.models; t.model++) {
    const void *scratch = vmaxget();
    SET_VECTOR_ELT(
        results, t.model,
        fit_one(VECTOR_ELT(models, t.model), (progress){report, &t}));
    vmaxset(scratch);
  }
  end_progress(t.bar);
  UNPROTECT(2);
  return results;
}
