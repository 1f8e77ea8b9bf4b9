#include "glue/plan.h"

#include "glue/table.h"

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
  static const field fields[] = {
      FIELD("truth", REAL_FIELD, replicate_estimate, truth),
      FIELD("estimate", REAL_FIELD, replicate_estimate, estimate),
      FIELD("variance", REAL_FIELD, replicate_estimate, variance),
      FIELD("low", REAL_FIELD, replicate_estimate, limits.low),
      FIELD("high", REAL_FIELD, replicate_estimate, limits.high),
      {0}};
  PutRNGstate();
  return TABLE_OF(t.results, fields, t.count);
}
