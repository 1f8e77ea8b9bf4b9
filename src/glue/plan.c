#include "glue/plan.h"

#include <R_ext/Random.h>
#include <limits.h>

simulation begin_simulation(SEXP design, int each) {
  const int replicates = list_integer(design, "replicates", INT_MAX);
  const R_xlen_t count = (R_xlen_t)replicates * each;
  replicate_estimate *results =
      (replicate_estimate *)R_alloc((size_t)count, sizeof(replicate_estimate));
  GetRNGstate();
  return (simulation){replicates, count, results};
}

SEXP end_simulation(simulation t) {
  PutRNGstate();
  const char *names[] = {"truth", "estimate", "variance", "low", "high", ""};
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  double *truth = add_reals(list, 0, t.count);
  double *estimate = add_reals(list, 1, t.count);
  double *variance = add_reals(list, 2, t.count);
  double *low = add_reals(list, 3, t.count);
  double *high = add_reals(list, 4, t.count);
  for (R_xlen_t i = 0; i < t.count; i++) {
    truth[i] = t.results[i].truth;
    estimate[i] = t.results[i].estimate;
    variance[i] = t.results[i].variance;
    low[i] = t.results[i].limits.low;
    high[i] = t.results[i].limits.high;
  }
  UNPROTECT(1);
  return list;
}
