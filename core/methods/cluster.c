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

/* A reduction makes each row's point twice, unless they are so narrow that it can keep them. */
static bool keeps_points(const Space *space, const Dataset *data) {
    enum { INPUT_SHARE = 4 };
    size_t cell = data->singles ? sizeof(float) : sizeof(double);
    return INPUT_SHARE * space_dimensions(space) * sizeof(double) <= data->cols * cell;
}

static bool label_rows(const Dataset *data, Reviser reviser, Clustering *result, Task *task) {
    const Space *space = &result->space;
    size_t size = reduce_size(data->rows, space_dimensions(space), &result->used);
    LatentRows latent = {data, NULL};
    result->proposer = space->categorical ? latent_proposer(&latent) : (Proposer){0};
    result->reviser = reviser;
    Matrix points = {0};
    bool keeps = size > 0 && space->map && keeps_points(space, data);
    bool ok = !keeps || space_apply(space, data, 0, data->rows, &points, task);
    Dataset placed = dataset_of(&points);
    placed.weights = data->weights;
    Rows rows = {keeps ? NULL : space, keeps ? &placed : data, NULL, data->rows};
    ok = ok && clustering_make_nodes(result, &rows, size, &latent.one_a_node, task) &&
         method_run(result, task) && (size == 0 || clustering_refine_rows(result, &rows, task));
    matrix_free(&points);
    result->proposer = (Proposer){0};
    result->reviser = (Reviser){0};
    free(latent.one_a_node);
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
