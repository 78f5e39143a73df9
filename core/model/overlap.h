/* Where two labellings of the nodes overlap, and which landmarks each overlap goes on from.
 */
#pragma once

#include "core/model/overlay.h"

/* A label for each node, below `count`. */
typedef struct {
    int32_t *labels;
    size_t count;
} Labelling;

/* Renumbers the labels so that each has a node. */
bool labelling_compact(Labelling *labelling, size_t nodes, Error *error);

typedef struct {
    int32_t first, second; /* its label in each labelling */
    const Group *now, *before;
} Overlap;

/* A zeroed one may be freed. */
typedef struct {
    Overlap *items; /* none is empty now; by their first label, then by their second */
    size_t count;
    Groups nodes, landmarks; /* private */
} Overlaps;

/* Free them also on failure. */
bool overlaps_find(Overlaps *overlaps, const Overlay *overlay, Labelling first, Labelling second,
                   Error *error);
void overlaps_free(Overlaps *overlaps);
