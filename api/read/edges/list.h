/* The edges of a user's graph, as they were listed. */
#pragma once

#include "core/base/dictionary.h"
#include "core/base/graph.h"
#include "core/base/task.h"

typedef struct {
    uint32_t from, to;
    float weight;
} Edge;

/* Starts zeroed. */
typedef struct {
    Dictionary nodes; /* their names */
    Buffer edges;
    bool weighted;
    size_t loops; /* edges from a node to itself, which are not kept */
} EdgeList;

/* Sums of weights up to this stay finite in single precision. */
#define EDGE_WEIGHT_MAX 1e28

static inline bool is_edge_weight(double weight) {
    return weight >= 0 && weight <= EDGE_WEIGHT_MAX;
}

/* An edge of weight 0 is none. */
bool edge_list_add(EdgeList *list, size_t from, size_t to, double weight, Error *error);

/* Nodes stay in order of first appearance, unless all are whole numbers. `order` gets, for each
 * place, the node that has it. */
bool edge_list_sort_nodes(EdgeList *list, uint32_t *order, Error *error);

/* Takes the edges away and makes the undirected graph, in which repeated edges add up and a node's
 * neighbours are in rising order. */
bool edge_list_to_graph(EdgeList *list, Graph *graph, Task *task);

void edge_list_free(EdgeList *list);
