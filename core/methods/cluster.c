/* columns → space → (representatives) → method → labels */
#include "core/methods/cluster.h"

#include "core/methods/catalog.h"
#include "core/methods/latent.h"
#include "core/methods/nodes.h"
#include "core/methods/refine_rows.h"
#include "core/space/reduce.h"

static bool find_space(const Dataset *data, const Space *earlier, Clustering *result, Task *task) {
    task_enter(task, STAGE_PREPARE);
    return earlier ? space_copy(&result->space, earlier, &task->error)
                   : space_fit(data, &result->used, &result->space, task);
}

static bool label_rows(const Dataset *data, Reviser reviser, Clustering *result, Task *task) {
    size_t size = reduce_size(data->rows, space_dimensions(&result->space), &result->used);
    LatentRows rows = {data, NULL};
    result->proposer = result->space.categorical ? latent_proposer(&rows) : (Proposer){0};
    result->reviser = reviser;
    bool ok = clustering_make_nodes(result, data, size, &rows.one_a_node, task) &&
              method_run(result, task) && (size == 0 || clustering_refine_rows(result, data, task));
    result->proposer = (Proposer){0};
    result->reviser = (Reviser){0};
    free(rows.one_a_node);
    return ok;
}

bool cluster_again(const Dataset *data, const Options *options, const Space *earlier,
                   Reviser reviser, Clustering *result, Task *task) {
    *result = (Clustering){0};
    if (!cluster_check(data->rows, data->cols, options, &task->error))
        return false;
    *result = (Clustering){.used = method_defaults(options), .rows = data->rows};
    bool ok = find_space(data, earlier, result, task) && label_rows(data, reviser, result, task);
    if (ok)
        space_discount(&result->space, data, result->confidence, task);
    /* Entering the running stage again books its time. */
    task_enter(task, task->stage);
    if (!ok)
        clustering_free(result);
    return ok;
}

bool cluster_dataset(const Dataset *data, const Options *options, Clustering *result, Task *task) {
    return cluster_again(data, options, NULL, (Reviser){0}, result, task);
}

bool cluster(const Matrix *rows, const Options *options, Clustering *result, Task *task) {
    Dataset data = dataset_of(rows);
    return cluster_dataset(&data, options, result, task);
}
