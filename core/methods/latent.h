/* Offers partitions of a table with categories, from latent class models with 1, 2, 3… classes. A
 * category is an empty gap, so a graph would cut along it whatever the other columns say. */
#pragma once

#include "core/base/task.h"
#include "core/methods/clustering.h"

typedef struct {
    const Dataset *data;
    uint32_t *one_a_node; /* for each node a row that lies on it, in any order */
} LatentRows;

/* It borrows `rows`. */
Proposer latent_proposer(LatentRows *rows);
