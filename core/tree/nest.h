/* Bends one partition of a sketch so that it nests with another. */
#pragma once

#include "core/partition/sketch.h"

typedef struct {
    int32_t *labels; /* a node; no cluster is empty */
    size_t clusters;
} Layer;

/* Gives each cluster of `fine` whole to the cluster of `coarse` that has most of its rows. */
bool nest_around(const Sketch *sketch, const Layer *fine, Layer *coarse, Task *task);

/* Splits the clusters of `fine` where `coarse` does, and merges the slivers away. */
bool nest_within(const Sketch *sketch, const Layer *coarse, Layer *fine, Task *task);
