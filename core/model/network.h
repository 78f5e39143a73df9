/* The network of a model that method=spectralnet made. */
#pragma once

#include "core/model/model.h"

/* Whether its network, if it has one, fits its points and clusters. */
bool model_check_network(const Model *model, Error *error);

/* Fills a label for each point of the model's space. */
bool model_network_label(const Model *model, const Matrix *points, int32_t *labels, Task *task);
