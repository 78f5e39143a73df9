/* The connected components of a symmetric graph. */
#pragma once

#include "core/base/graph.h"
#include "core/base/task.h"

/* Numbered in the order of their first nodes. A node without edges is a component. */
typedef struct {
    size_t count;
    uint32_t *of_node;
} Components;

bool graph_components(const Graph *graph, Components *components, Task *task);
void components_free(Components *components);
