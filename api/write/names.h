/* Short names for clusters, in the user's words and units (docs/profiles.md). */
#pragma once

#include "api/result/result.h"
#include "core/base/task.h"

/* Adds a name for each cluster of the answer, and one for each branch if there is a tree. No two
 * branches have the same, and a cluster has that of its branch. Needs RESULT_WHOLE. The caller
 * frees both lists, also after a failure. */
bool names_find(const Result *result, TextList *cluster_names, TextList *branch_names, Task *task);

/* Whether only texts were clustered, or the user's own vectors for them. */
static inline bool is_named_by_topics(const Result *result) {
    return result->topics.count > 0 && result->topics.use == TOPICS_NAME;
}

typedef struct {
    char text[32];
} NumberName;

/* The name that the result holds for a cluster, or else "Cluster 3", which is put in `spare`. */
const char *cluster_name(const Result *result, size_t cluster, NumberName *spare);
