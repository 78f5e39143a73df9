/* A trained SpectralNet as one array of floats, which a clustering stores: how to scale a point,
 * the spectral network, and the k-means centres among its outputs. */
#pragma once

#include "core/base/task.h"
#include "core/learn/network.h"

/* Views into `values`. The network has one output fewer than there are clusters. */
typedef struct {
    float *values;
    size_t size, clusters;
    float *origin, *unit; /* an input is (point - origin) / unit; the unit is one number */
    NeuralNetwork network;
    float *centers; /* clusters x the network's outputs */
    float *labels;  /* a centre: the label that it stands for */
} TrainedNet;

/* A model for two or more clusters, with its scaling fitted to `points` and centre i labelled i.
 * The caller fills in the parameters and the centres, and frees `values`, also on failure. */
bool trained_net_create(const Matrix *points, size_t width, size_t clusters, TrainedNet *model,
                        Task *task);

/* Views stored values, for points of `cols` columns. */
bool trained_net_open(float *values, size_t size, size_t cols, TrainedNet *model, Error *error);

/* Creates the network's inputs, which are of modest size wherever the points lie. */
bool trained_net_inputs(const TrainedNet *model, const Matrix *points, Minibatch *inputs,
                        Error *error);

/* Labels points. A point's row of `embedding`, if given, gets a 1 and the network's outputs. */
bool trained_net_label(const TrainedNet *model, const Matrix *points, int32_t *labels,
                       const Matrix *embedding, Task *task);
