/* The door to core/: rows in, a clustering out. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"

/* On failure the task holds the error and `result` is empty. */
bool cluster_dataset(const Dataset *data, const Options *options, Clustering *result, Task *task);

/* The same in a copy of an earlier space, if that is not NULL. `options` then has the scale and the
 * metric that it was fitted with. `reviser` may be empty. */
bool cluster_again(const Dataset *data, const Options *options, const Space *earlier,
                   Reviser reviser, Clustering *result, Task *task);

/* The same for rows of finite numbers. */
bool cluster(const Matrix *rows, const Options *options, Clustering *result, Task *task);

/* The faults that the shape of the data alone shows, such as more clusters than rows. */
bool cluster_check(size_t rows, size_t cols, const Options *options, Error *error);

/* An upper estimate of the bytes that cluster() holds at its peak, beside its input. */
size_t cluster_memory(size_t rows, size_t cols, const Options *options);
