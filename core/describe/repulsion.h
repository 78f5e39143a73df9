/* The forces by which all places of a t-SNE map push each other apart. As in Barnes-Hut t-SNE (van
 * der Maaten, 2014), a far group acts through its centre. The groups are the leaves of a k-d tree,
 * all of one size, so that a whole leaf is pushed at once by vector code. */
#pragma once

#include <stdint.h>

#include "core/base/task.h"
#include "core/describe/place.h"

typedef struct Block Block;

typedef struct {
    size_t count;
    double *keys; /* the places' numbers, block by block; see repulsion_regroup */
    Block *blocks;
} Repulsion;

enum { REPULSION_PLACES_MAX = 1 << 20 };

/* Needs freeing even if it fails. */
bool repulsion_create(Repulsion *repulsion, size_t count, Error *error);
void repulsion_free(Repulsion *repulsion);

/* Groups near places. Call it first, and again when they have moved far, to keep the sums quick. */
void repulsion_regroup(Repulsion *repulsion, const Place *places);

/* With q = 1 / (1 + squared distance), fills each place's sum of q^2 times its offset from each
 * other place, and is the sum of q over all ordered pairs. */
double repulsion_sum(Repulsion *repulsion, const Place *places, Place *forces, const Task *task);
