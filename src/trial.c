#include "trial.h"

#include <math.h>

double class_value(int fish_class, double mean, double cv, double most) {
  const double spread = fmin(cv * mean, most - mean);
  return fish_class == 0 ? mean - spread : mean + spread;
}

double class_size(int fish_class, double fish, double cv) {
  const double bold = cv > 0 ? floor(fish / 2) : 0;
  return fish_class == 0 ? fish - bold : bold;
}
