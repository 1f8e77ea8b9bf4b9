/* The linear predictor of a hierarchical model, with its normal priors.
 *
 * It is a sum of terms. In each, a row has one level, and adds that level's
 * effect times a value. A term of one level has a normal prior. The effects of
 * a term of several are normal about zero, with a half-normal prior on their
 * standard deviation, and enter less their weighted mean. So the intercept
 * stands for the average row, and a rare level is drawn towards that.
 *
 * Time and memory grow only in proportion to the rows and the levels. */
#ifndef SAIHO_INFERENCE_MIXED_MODEL_H
#define SAIHO_INFERENCE_MIXED_MODEL_H

typedef struct {
  int rows;
  int terms;
  const int *levels;   /* how many each term has */
  const double *prior; /* the scale of each term's */
  /* For the rows of each term in turn. Levels are counted through all terms. */
  const int *level;
  const double *value;
  /* For each level. Weights add to 1 within a term. The information is a guess
   * at the data's precision for the effect, which alters only the sampler's
   * speed. */
  const double *weight;
  const double *information;
  /* Where its parameters begin: one for each term, which is its effect or its
   * signed standard deviation, and one for each level of the larger terms. */
  int first_term;
  int first_level;
  double *effect;      /* set by predict_rows(), before it takes off the mean */
  double *predictor;   /* likewise, for each row */
  double *d_predictor; /* of the log likelihood; the caller sets it */
  double *scratch;
} mixed_model;

/* In all terms, and in those of several levels. */
int level_count(const mixed_model *m);
int shrunken_count(const mixed_model *m);

/* Allocates its last four arrays, from R_alloc(). */
void prepare_mixed_model(mixed_model *m, int first_term, int first_level);

void predict_rows(const mixed_model *m, const double *theta);

/* Returns the log prior. Overwrites the model's part of the gradient of the log
 * posterior. It follows predict_rows(). */
double trace_rows(const mixed_model *m, const double *theta, double *gradient);

#endif
