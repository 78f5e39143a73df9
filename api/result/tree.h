/* The stored form of a cluster tree. */
#pragma once

#include "api/result/transfer.h"
#include "core/tree/tree.h"

/* `nodes` is the length of `leaf_of_node`. Absent sections read as no tree. */
void transfer_tree(Transfer *transfer, ClusterTree *tree, size_t nodes);

/* Whether a tree that was read has the shape that tree.h describes, so that it is safe to cut. */
bool stored_tree_check(const ClusterTree *tree, size_t nodes, Error *error);
