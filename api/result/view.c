#include "api/result/view.h"

#include "api/result/user_names.h"
#include "api/write/names.h"
#include "core/base/memory.h"

static bool add_name(TextList *names, const char *users, const TextList *found, size_t index,
                     const char *kind, size_t number, Error *error) {
    char plain[32];
    snprintf(plain, sizeof plain, "%s %zu", kind, number);
    Bytes name = users                  ? bytes_of(users)
                 : index < found->count ? text_list_bytes(found, index)
                                        : bytes_of(plain);
    return text_list_add(names, name, error);
}

static bool name_answer(const Result *whole, const UserNames *users, TextList *names,
                        Error *error) {
    bool ok = true;
    for (size_t cluster = 0; ok && cluster < whole->clustering.clusters; cluster++) {
        size_t number = result_number_of(whole, cluster);
        ok = add_name(names, user_name(users, NAMED_CLUSTER, number), &whole->names, cluster,
                      "Cluster", number, error);
    }
    return ok;
}

/* A branch that is a cluster of the answer has that cluster's name in every cut. */
static bool name_branches(const Result *whole, const UserNames *users, const TextList *answer,
                          TextList *names, Error *error) {
    size_t branches = cluster_tree_branches(&whole->clustering.tree);
    size_t *cluster_after = NULL; /* a branch: its cluster plus 1, or 0 */
    bool ok = NEW_ZEROED(cluster_after, branches, error);
    for (size_t cluster = 0; ok && branches > 0 && cluster < answer->count; cluster++)
        cluster_after[whole->branch_of_cluster[cluster]] = cluster + 1;
    for (size_t branch = 0; ok && branch < branches; branch++)
        ok = cluster_after[branch]
                 ? text_list_add(names, text_list_bytes(answer, cluster_after[branch] - 1), error)
                 : add_name(names, user_name(users, NAMED_BRANCH, branch), &whole->branch_names,
                            branch, "Branch", branch, error);
    free(cluster_after);
    return ok;
}

static bool name_cut(Result *cut, Error *error) {
    bool ok = true;
    text_list_free(&cut->names);
    for (size_t cluster = 0; ok && cluster < cut->clustering.clusters; cluster++)
        ok = text_list_add(&cut->names,
                           text_list_bytes(&cut->branch_names, cut->branch_of_cluster[cluster]),
                           error);
    return ok;
}

bool result_view(const Result *whole, ViewRequest request, ResultView *view, Task *task) {
    Error *error = &task->error;
    Result named = *whole, *seen = &view->result;
    UserNames users = {0};
    *view = (ResultView){.result = *whole};
    seen->names = seen->branch_names = (TextList){0};
    bool is_answer = request.clusters == 0 || request.clusters == whole->clustering.clusters;
    bool ok =
        user_names_read(&users, request.user_names, error) &&
        (is_answer || clustering_view(&whole->clustering, request.clusters, &view->cut, task));
    bool finds_names = request.finds_names && whole->names.count == 0;
    if (finds_names)
        named.names = named.branch_names = (TextList){0};
    ok = ok && (!finds_names || names_find(whole, &named.names, &named.branch_names, task)) &&
         name_answer(&named, &users, &seen->names, error) &&
         name_branches(&named, &users, &seen->names, &seen->branch_names, error);
    if (ok && !is_answer) {
        seen->clustering = view->cut.clustering;
        seen->branch_of_cluster = view->cut.branch_of_cluster;
        ok = name_cut(seen, error);
    }
    if (finds_names) {
        text_list_free(&named.names);
        text_list_free(&named.branch_names);
    }
    user_names_free(&users);
    if (!ok)
        result_view_free(view);
    return ok;
}

void result_view_free(ResultView *view) {
    text_list_free(&view->result.names);
    text_list_free(&view->result.branch_names);
    clustering_view_free(&view->cut);
    *view = (ResultView){0};
}

/* The cluster that users know by this number, or the number of clusters if there is none. */
static size_t result_cluster_numbered(const Result *result, size_t number) {
    size_t cluster = 0;
    while (cluster < result->clustering.clusters && result_number_of(result, cluster) != number)
        cluster++;
    return cluster;
}

bool result_find_cluster(const Result *result, size_t number, const char *parameter,
                         size_t *cluster, Error *error) {
    size_t clusters = result->clustering.clusters;
    *cluster = result_cluster_numbered(result, number);
    return *cluster < clusters ||
           FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", parameter,
                          "There is no cluster %zu. The %zu clusters have numbers from %zu to %zu.",
                          number, clusters, result_number_of(result, 0),
                          result_number_of(result, clusters - 1));
}
