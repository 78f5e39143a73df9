#include "api/model/summary.h"

#include "api/write/text.h"

/* Indexed by number: a retired one has a size of 0 and no name. */
static void write_by_number(Sink *sink, const SavedModel *saved, bool names) {
    const Model *model = &saved->model;
    sink_json_key(sink, names ? "names" : "sizes");
    sink_char(sink, '[');
    for (size_t cluster = 0, number = 0; cluster < model->clusters; number++) {
        sink_comma(sink, number);
        if (number < (size_t)model_number(model, (int32_t)cluster))
            sink_text(sink, names ? "null" : "0");
        else if (names)
            sink_json_bytes(sink, text_list_bytes(&saved->names, cluster++));
        else
            sink_format(sink, "%zu", model->sizes[cluster++]);
    }
    sink_char(sink, ']');
}

static bool write_branch_names(Sink *sink, const SavedModel *saved, size_t clusters, Error *error) {
    const ClusterTree *tree = &saved->model.tree;
    int32_t *cluster_of_branch = NULL, *branch_of_cluster = NULL;
    bool ok = NEW(cluster_of_branch, cluster_tree_branches(tree), error) &&
              NEW(branch_of_cluster, clusters, error) &&
              cluster_tree_cut(tree, clusters, cluster_of_branch, branch_of_cluster, error);
    sink_text(sink, ",\"names\":[");
    for (size_t cluster = 0; ok && cluster < clusters; cluster++) {
        sink_comma(sink, cluster);
        sink_json_bytes(sink,
                        text_list_bytes(&saved->branch_names, (size_t)branch_of_cluster[cluster]));
    }
    sink_char(sink, ']');
    free(cluster_of_branch);
    free(branch_of_cluster);
    return ok;
}

bool model_names_write(Sink *sink, const SavedModel *saved, size_t clusters, Error *error) {
    if (clusters != 0 && clusters != saved->model.clusters)
        return saved->branch_names.count == 0 || write_branch_names(sink, saved, clusters, error);
    if (saved->names.count > 0)
        write_by_number(sink, saved, true);
    return true;
}

static void write_levels(Sink *sink, const ClusterTree *tree) {
    sink_text(sink, ",\"levels\":[");
    for (size_t i = 0; i < tree->level_count; i++) {
        sink_comma(sink, i);
        sink_format(sink, "{\"clusters\":%zu", tree->levels[i].clusters);
        sink_json_member(sink, "score", tree->levels[i].score, 4);
        sink_char(sink, '}');
    }
    sink_char(sink, ']');
}

char *model_summary_text(const SavedModel *saved, Error *error) {
    Buffer text = {0};
    Sink sink;
    sink_open_memory(&sink, &text);
    sink_format(&sink, "{\"rows\":%zu", saved->model.rows);
    sink_json_count(&sink, "clusters", saved->model.clusters);
    write_by_number(&sink, saved, false);
    if (saved->names.count > 0)
        write_by_number(&sink, saved, true);
    write_levels(&sink, &saved->model.tree);
    sink_json_key(&sink, "columns");
    sink_json_texts(&sink, &saved->schema.names);
    sink_char(&sink, '}');
    return sink_finish_text(&sink, error);
}
