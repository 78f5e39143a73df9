/* The summary of one part of a table that is too large for a machine. */
#include "core/space/reduce.h"
#include "library/handles.h"

typedef struct {
    const kith_table *table;
    size_t size;
    double *weights;
    size_t rows;
} Reducing;

/* Fills a weight for each point. A table that is small enough stands for itself. */
static bool weigh_points(const Dataset *points, Options used, size_t size, double *weights,
                         Task *task) {
    if (points->rows <= size) {
        for (size_t point = 0; point < points->rows; point++)
            weights[point] = points->weights ? points->weights[point] : 1;
        return true;
    }
    Space space = {0};
    Reduction reduction = {0};
    bool ok = space_fit(points, &used, &space, task) &&
              reduce_rows(&space, points, size, &reduction, task);
    for (size_t node = 0; ok && node < reduction.points.rows; node++)
        weights[reduction.row_of_node[node]] = reduction.masses[node];
    reduction_free(&reduction);
    space_free(&space);
    return ok;
}

static bool weigh_rows(const Table *table, const Params *params, const Reducing *reducing,
                       Task *task) {
    double *of_point = NULL;
    if (table->rows != reducing->rows)
        return FAIL(&task->error, ERROR_PARAMETER, "invalid_parameter",
                    "The table has %zu rows, but there is room for %zu weights.", table->rows,
                    reducing->rows);
    bool ok = NEW_ZEROED(of_point, table->points.rows, &task->error) &&
              weigh_points(&table->points, params_options(params), reducing->size, of_point, task);
    for (size_t row = 0, point = 0; ok && row < table->rows; row++)
        reducing->weights[row] = table->skipped && table->skipped[row] ? 0 : of_point[point++];
    free(of_point);
    return ok;
}

static bool reduce(kith_call *call, void *context) {
    const Reducing *reducing = context;
    Task *task = &call->task;
    Params params = table_params(reducing->table, &call->params);
    params.options.clusters = 0; /* one part may have fewer rows than the whole has clusters */
    Submission submission;
    if (!submission_check(&submission, reducing->table->data, &params, &LIBRARY_LIMITS, task))
        return false;
    Sink sink;
    sink_open_memory(&sink, &call->output);
    sink_text(&sink, submission.texts.input);
    Embedder embedder = {0};
    bool ok = text_embed(&submission.table, NULL, &embedder, task) &&
              weigh_rows(&submission.table, &params, reducing, task) &&
              sink_finish(&sink, &task->error);
    embedder_free(&embedder);
    submission_free(&submission);
    return ok;
}

bool kith_reduce(kith_call *call, const kith_table *table, size_t size, double *weights,
                 size_t rows) {
    return call_run(call, reduce, &(Reducing){table, size_max(size, 1), weights, rows});
}
