/* Two estimates of Z that need no likelihood: the line through the logs of the
 * recoveries (Akamine, section 3), and Chapman and Robson's (1960) for a catch
 * curve. Where one cannot be had, the likelihood's stands. */
#ifndef SAIHO_MORTALITY_CATCH_CURVE_H
#define SAIHO_MORTALITY_CATCH_CURVE_H

#include "mortality/baranov.h"
#include "mortality/decay.h"

enum { TERM_Z = DECAY_LOSS, TERM_F = DECAY_SECOND, TERM_NATURAL = DECAY_THIRD };

/* These replace the likelihood's estimates in `fit`, or set `by_likelihood`. */
void fit_recovery_line(const recovery_series *s, double level, decay_fit *fit);
void fit_chapman_robson(const recovery_series *s, decay_fit *fit);

#endif
