#include "inference/monte_carlo.h"

#include <math.h>

double class_value(int fish_class, double mean, double cv, double most) {
  const double deviation = fmin(cv * mean, most - mean);
  return fish_class == 0 ? mean - deviation : mean + deviation;
}

double class_size(int fish_class, double fish, double cv) {
  const double bold = cv > 0 ? floor(fish / 2) : 0;
  return fish_class == 0 ? fish - bold : bold;
}
