/* The model of a finished clustering of any method. */
#pragma once

#include "core/methods/clustering.h"
#include "core/model/model.h"

/* `data` holds the rows that were clustered. The model borrows from the clustering, and is empty
 * after a failure. */
bool model_of(const Clustering *clustering, const Dataset *data, Model *model, Task *task);
