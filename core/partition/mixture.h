/* A mixture of multivariate t distributions, which are Gaussians with heavier tails, fitted by
 * expectation and maximisation to an even sample of the points (Peel and McLachlan, 2000). */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"

/* The work grows with the square of the columns, so wider data is projected first. */
enum { MIXTURE_COLS_MAX = 32 };

typedef struct Mixture Mixture;

/* Starts from a label for each point, and borrows the points. `weights` counts the rows of each, or
 * is NULL. Returns NULL on failure. */
Mixture *mixture_create(const Matrix *points, const double *weights, const int32_t *labels,
                        size_t clusters, Task *task);
void mixture_free(Mixture *mixture);
size_t mixture_memory(size_t rows, size_t clusters);

bool mixture_fit(Mixture *mixture, size_t rounds, Task *task);

/* Fills each point's likeliest cluster, and that cluster's probability. */
bool mixture_assign(const Mixture *mixture, int32_t *labels, float *certainty, Task *task);
