/* How a long calculation tells its caller that it is getting on. */
#ifndef SAIHO_INFERENCE_PROGRESS_H
#define SAIHO_INFERENCE_PROGRESS_H

typedef struct {
  /* `done` runs from 0 to 1. */
  void (*report)(double done, const void *context);
  const void *context;
} progress;

#endif
