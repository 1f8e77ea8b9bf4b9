/* Metropolis steps that move a stock's fish between the ages of each year.
 *
 * Each adds steps to a year's log fish, and then brings them all down to its
 * return. That map has a Jacobian of 1. A common stock's members follow it.
 *
 * A parameter and the fish that depend on it hold each other back if they are
 * updated in turn. So most of these steps move a parameter, and "carry" its
 * fish along. */
#ifndef SAIHO_RETURNS_MOVES_H
#define SAIHO_RETURNS_MOVES_H

#include "returns/stock.h"

/* What the fish aged say of the log odds of one age. */
double sample_information(const river *r, int year, int age);

/* Whether the fish aged fix most of these broods so well that it would waste
 * time to carry them. It is never so for a river alone. */
bool is_well_aged(const stock *s, int first, int last);

/* Carries the fish of every year by the stock's `step`. `log_ratio` is the
 * change in the prior. If this returns true, the caller must move the
 * parameter that the steps came from. */
bool try_all_years(stock *s, double log_ratio);

/* The same for the broods from `first` to `last`, which have a `step` each. It
 * moves their strengths itself. */
bool try_broods(stock *s, int first, int last, const double *step,
                double log_ratio);

/* A step for each age of each year. */
void move_ages(stock *s);

/* A step for each brood, scaled by `size`. It uses innovation_density(). */
void move_broods(stock *s, double size);

/* A step for the usual share of one age. */
void move_shares(stock *s);

#endif
