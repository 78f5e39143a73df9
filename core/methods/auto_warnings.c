#include "core/methods/auto_warnings.h"

#include "core/base/memory.h"

static const double NEARLY_ALL = 0.9;

static void warn_of_one_cluster(const Clustering *result, Warnings *warnings) {
    if (result->clusters == 1 && result->alternative_count > 0)
        warnings_add(warnings, "no_clusters",
                     "No boundary in the data is clearer than one through a single blob, so all "
                     "rows form one cluster. To split them anyway, set goal=segments, or set "
                     "clusters, for example to %zu.",
                     result->alternatives[0].clusters);
}

static void warn_of_large_cluster(const Clustering *result, Warnings *warnings) {
    size_t largest = 0;
    for (size_t cluster = 0; cluster < result->clusters; cluster++)
        largest = size_max(largest, result->sizes[cluster]);
    if (result->clusters > 1 && (double)largest > NEARLY_ALL * (double)result->rows)
        warnings_add(warnings, "dominant_cluster",
                     "One cluster holds %zu of the %zu rows. To split it, cut the tree at a finer "
                     "level, or set goal=segments or max_size.",
                     largest, result->rows);
}

/* Counts the components of the graph that share the cluster of a larger or earlier one. */
static bool count_joined(const Clustering *result, const Overview *overview, size_t *joined,
                         Error *error) {
    const Components *components = &overview->components;
    bool *seen = NULL, *taken = NULL;
    bool ok =
        NEW_ZEROED(seen, components->count, error) && NEW_ZEROED(taken, result->clusters, error);
    for (size_t node = 0; ok && node < result->graph.nodes; node++) {
        bool *first = &seen[components->of_node[overview->sketch_node[node]]];
        *joined += !*first && taken[result->node_labels[node]];
        taken[result->node_labels[node]] |= !*first;
        *first = true;
    }
    free(seen);
    free(taken);
    return ok;
}

static void warn_of_joined_groups(const Clustering *result, size_t groups, size_t joined,
                                  Warnings *warnings) {
    const Options *used = &result->used;
    if (groups > options_most_clusters(used) && result->clusters > 1)
        warnings_add(warnings, "more_groups_than_clusters",
                     "The data falls into %zu separate groups, so near ones were joined to make "
                     "%zu clusters. Raise %s to keep them apart.",
                     groups, result->clusters, used->clusters ? "clusters" : "max_clusters");
    else if (joined > 0 && result->clusters > 1)
        warnings_add(warnings, "distant_group_merged",
                     "%zu group%s of rows that touch%s no other %s put in a cluster with other "
                     "rows. A finer cut of the tree keeps such groups apart.",
                     joined, joined == 1 ? "" : "s", joined == 1 ? "es" : "",
                     joined == 1 ? "was" : "were");
}

bool auto_warn(const Clustering *result, const Answer *answer, Task *task) {
    const Options *used = &result->used;
    size_t joined = 0;
    if (!count_joined(result, &answer->overview, &joined, &task->error))
        return false;
    warn_of_one_cluster(result, &task->warnings);
    warn_of_large_cluster(result, &task->warnings);
    if (!used->clusters && answer->unlimited > used->max_clusters &&
        answer->structure.verdict != VERDICT_NONE)
        warnings_add(
            &task->warnings, "max_clusters_reached",
            "The best answer has %zu clusters, but max_clusters is %zu. Raise it to get them.",
            answer->unlimited, used->max_clusters);
    if (answer->proposals.count > 0)
        warn_of_joined_groups(result, answer->overview.components.count, joined, &task->warnings);
    return true;
}
