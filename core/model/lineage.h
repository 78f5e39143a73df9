/* Which cluster of a refit goes on from which earlier one. */
#pragma once

#include "core/model/overlap.h"

enum { NO_CLUSTER = -1 };

/* A cluster and an earlier one that name each other are the same cluster. Otherwise a cluster was
 * split from its parent, and an earlier one was joined into its heir. A zeroed one may be freed. */
typedef struct {
    size_t clusters, earlier;
    int32_t *parent; /* a cluster: an earlier one, or NO_CLUSTER if it is new */
    int32_t *heir;   /* an earlier cluster: one of the refit, or NO_CLUSTER if it is gone */
} Lineage;

/* Free it also on failure. */
bool lineage_trace(Lineage *lineage, const Overlay *overlay, Labelling clusters, Error *error);
void lineage_free(Lineage *lineage);

static inline bool lineage_keeps(const Lineage *lineage, size_t cluster) {
    int32_t parent = lineage->parent[cluster];
    return parent != NO_CLUSTER && lineage->heir[parent] == (int32_t)cluster;
}
