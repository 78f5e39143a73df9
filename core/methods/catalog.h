/* The methods, by their number. catalog.c also has cluster_check and cluster_memory. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"

/* The options with the defaults of their method filled in. */
Options method_defaults(const Options *options);

/* Runs the method of `used` on the nodes, as steps.h describes. */
bool method_run(Clustering *result, Task *task);
