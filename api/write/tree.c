/* The branches of a result's tree. */
#include "api/write/resources.h"
#include "api/write/text.h"
#include "api/write/topics.h"
#include "core/base/memory.h"

static void write_optional(Sink *sink, const char *name, int64_t number) {
    sink_json_key(sink, name);
    if (number < 0)
        sink_text(sink, "null");
    else
        sink_integer(sink, number);
}

static void write_branch(Sink *sink, const Result *result, size_t branch, int64_t cluster) {
    const ClusterTree *tree = &result->clustering.tree;
    sink_format(sink, "\n{\"id\":%zu", branch);
    write_optional(sink, "parent", tree->parent[branch]);
    sink_json_count(sink, "size", tree->sizes[branch]);
    sink_json_key(sink, "strength");
    sink_fraction(sink, tree->strength[branch]);
    sink_json_key(sink, "name");
    sink_json_bytes(sink, text_list_bytes(&result->branch_names, branch));
    write_optional(sink, "cluster", cluster);
    topic_write(sink, result, branch);
    sink_char(sink, '}');
}

bool tree_write(Sink *sink, const Result *result, Error *error) {
    size_t branches = cluster_tree_branches(&result->clustering.tree);
    if (branches == 0)
        return FAIL(error, ERROR_CONFLICT, "no_tree",
                    "This result has no tree: it is from another method, or from an earlier "
                    "release. Run the job again with method=auto to get one.");
    int64_t *number_after = NULL; /* a branch: its cluster's number plus 1, or 0 */
    if (!NEW_ZEROED(number_after, branches, error))
        return false;
    for (size_t cluster = 0; cluster < result->clustering.clusters; cluster++)
        number_after[result->branch_of_cluster[cluster]] =
            (int64_t)result_number_of(result, cluster) + 1;
    sink_text(sink, "{\"nodes\":[");
    for (size_t branch = 0; branch < branches; branch++) {
        sink_comma(sink, branch);
        write_branch(sink, result, branch, number_after[branch] - 1);
    }
    sink_text(sink, "]}\n");
    free(number_after);
    return true;
}
