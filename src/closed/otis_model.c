#include "closed/otis_model.h"

double fish_seen(const otis_model *m) {
  double seen = 0;
  for (int i = 0; i < m->occasions; i++) {
    seen += m->unmarked[i];
  }
  return seen;
}

static int most_captures(const otis_model *m) {
  int most = 2;
  for (int k = 0; k < m->classes; k++) {
    most = m->captures[k] > most ? m->captures[k] : most;
  }
  return most;
}

int logit_count(const otis_model *m) {
  return m->kind == OTIS_BEHAVIOUR ? 2 : (m->by_occasion ? m->occasions : 1);
}

int otis_size(const otis_model *m) {
  return 1 + logit_count(m) +
         (m->kind == OTIS_CHAO ? most_captures(m) - 2
                               : m->kind == OTIS_HETEROGENEOUS);
}
