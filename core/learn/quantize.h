/* Stands a few prototypes in for many points, by k-means or a self-organising map. */
#pragma once

#include "core/base/options.h"
#include "core/base/task.h"
#include "core/partition/nearest.h"

typedef struct {
    Matrix prototypes; /* each is the nearest of at least one point */
    Nearest *nearest;  /* a point: its two nearest prototypes */
} Quantization;

/* Fits `options->prototypes` prototypes, no more than there are points, to a sample of the weighted
 * points. Those that win no point are dropped. The caller frees `result`, also on failure. */
bool quantize(const Matrix *points, const double *weights, const Options *options,
              Quantization *result, Task *task);
void quantization_free(Quantization *quantization);

/* The bytes that quantize() holds at its peak. */
size_t quantize_memory(size_t rows, size_t cols, size_t prototypes);
