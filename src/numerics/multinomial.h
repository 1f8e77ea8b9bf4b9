#ifndef SAIHO_NUMERICS_MULTINOMIAL_H
#define SAIHO_NUMERICS_MULTINOMIAL_H

/* Replaces the expected counts in `cells` by a multinomial draw of `total`
 * fish. If they add to less than that, the rest fall in no cell. The caller
 * holds R's random number state. */
void draw_multinomial(double total, double *cells, int count);

#endif
