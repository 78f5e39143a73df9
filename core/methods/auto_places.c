#include "core/methods/auto_places.h"

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/methods/cluster.h"
#include "core/space/rounding.h"

/* Fewer points than the least too often show clusters by chance. */
enum { TRIAL_POINTS_MIN = 200, TRIAL_POINTS_MAX = 1000, TRIAL_CLUSTERS = 20 };

/* Clusters a sample without its doubtful columns, as a task of its own so that it warns nobody. */
static bool rest_has_clusters(const Matrix *points, const Rounding *columns, bool *found,
                              Task *task) {
    Matrix sample;
    if (!matrix_sample(points, TRIAL_POINTS_MAX, &sample, task))
        return false;
    for (size_t row = 0; row < sample.rows; row++)
        for (size_t col = 0; col < sample.cols; col++)
            if (columns[col].doubtful)
                matrix_row(&sample, row)[col] = 0;
    Task trial;
    task_init(&trial, task->threads);
    Options options = {.method = METHOD_AUTO, .scale = SCALE_NONE, .max_clusters = TRIAL_CLUSTERS};
    Clustering result;
    bool ok = cluster(&sample, &options, &result, &trial);
    *found = ok && result.clusters > 1;
    if (!ok)
        task->error = trial.error;
    clustering_free(&result);
    matrix_free(&sample);
    return ok;
}

/* Doubtful levels stay apart if nothing else parts the points. */
static bool settle_doubts(const Matrix *points, Rounding *columns, Task *task) {
    bool doubtful = false, parted = false;
    for (size_t col = 0; col < points->cols; col++)
        doubtful |= columns[col].doubtful;
    bool ok = !doubtful || points->rows < TRIAL_POINTS_MIN ||
              rest_has_clusters(points, columns, &parted, task);
    for (size_t col = 0; col < points->cols; col++)
        if (columns[col].doubtful && !parted)
            columns[col].step = 0;
    return ok;
}

bool auto_places_find(const Matrix *points, Matrix *spread, Dimension *dimension, Task *task) {
    Rounding *columns = NULL;
    *spread = (Matrix){0};
    bool ok =
        NEW(columns, points->cols, &task->error) && dimension_measure(points, dimension, task) &&
        rounding_find(points, dimension->reach, columns, task) &&
        settle_doubts(points, columns, task) && rounding_undo(points, columns, spread, task) &&
        (!spread->values || dimension_measure(spread, dimension, task));
    free(columns);
    return ok;
}
