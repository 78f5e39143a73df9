#include "core/tree/limits.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/graph/contract.h"
#include "core/partition/balance.h"
#include "core/partition/kmeans.h"
#include "core/partition/labels.h"
#include "core/partition/merge.h"

/* Small tables can afford several starts: as many as keep to about this many distances a round. */
enum { STARTS_MAX = 8, START_WORK = 100000 };

static SizeLimits limits_of(const Options *options) {
    return (SizeLimits){(double)options->min_size,
                        options->max_size ? (double)options->max_size : INFINITY};
}

/* The numbers of clusters that rows of this weight can be dealt into. */
typedef struct {
    size_t fewest, most;
} CountRange;

static CountRange counts_for(double rows, size_t nodes, SizeLimits limits) {
    return (CountRange){size_max((size_t)ceil(rows / limits.most), 1),
                        (size_t)fmin(floor(rows / limits.least), (double)nodes)};
}

static CountRange allowed_counts(const DataGraph *data, const Options *options) {
    CountRange range = counts_for(data_rows(data), data->graph->nodes, limits_of(options));
    return (CountRange){size_max(range.fewest, options->clusters),
                        size_min(range.most, options_most_clusters(options))};
}

static bool refuse_counts(double rows, const Options *options, Error *error) {
    size_t clusters = options_most_clusters(options);
    const char *count = options->clusters ? "clusters" : "max_clusters";
    if (options->max_size && rows > (double)clusters * (double)options->max_size)
        return FAIL_PARAMETER(
            error, ERROR_DATA, "impossible_sizes", "max_size",
            "%.15g rows do not fit in %zu clusters of at most %zu. Raise max_size or %s.", rows,
            clusters, options->max_size, count);
    clusters = size_max(options->clusters, 1);
    if (rows < (double)clusters * (double)options->min_size)
        return FAIL_PARAMETER(
            error, ERROR_DATA, "impossible_sizes", "min_size",
            "%.15g rows do not fill %zu cluster%s of at least %zu. Lower min_size%s.", rows,
            clusters, clusters == 1 ? "" : "s", options->min_size,
            clusters == 1 ? "" : " or clusters");
    return FAIL_PARAMETER(
        error, ERROR_DATA, "impossible_sizes", "min_size",
        "%.15g rows cannot be dealt into clusters of %zu to %zu. Widen the limits.", rows,
        options->min_size, options->max_size);
}

bool limits_check(const DataGraph *data, const Options *options, Error *error) {
    for (size_t node = 0; options->max_size && node < data->graph->nodes; node++)
        if (data_mass(data, node) > (double)options->max_size)
            return FAIL_PARAMETER(error, ERROR_DATA, "impossible_sizes", "max_size",
                                  "Rows that are alike stay in one cluster, and some count %.15g "
                                  "together, which is more than max_size. Raise it.",
                                  data_mass(data, node));
    CountRange range = allowed_counts(data, options);
    return range.fewest <= range.most || refuse_counts(data_rows(data), options, error);
}

static bool keeps_limits(const DataGraph *data, const Layer *layer, SizeLimits limits, bool *kept,
                         Error *error) {
    double *sizes = NULL;
    if (!NEW_ZEROED(sizes, layer->clusters, error))
        return false;
    for (size_t node = 0; node < data->graph->nodes; node++)
        sizes[layer->labels[node]] += data_mass(data, node);
    *kept = true;
    for (size_t cluster = 0; cluster < layer->clusters; cluster++)
        *kept &= sizes[cluster] >= limits.least && sizes[cluster] <= limits.most;
    free(sizes);
    return true;
}

static bool inertia_of(const Drawing *drawing, double *inertia, Error *error) {
    Matrix centers = {0};
    bool ok = drawing_centers(drawing, &centers, error);
    *inertia = 0;
    for (size_t row = 0; ok && row < drawing->points->rows; row++)
        *inertia += (drawing->weights ? drawing->weights[row] : 1) *
                    squared_distance(matrix_row(drawing->points, row),
                                     matrix_row(&centers, drawing->labels[row]), centers.cols);
    matrix_free(&centers);
    return ok;
}

/* Fills the drawing's labels from the best of several starts, if any keeps to the limits. */
static bool draw_within(const Drawing *drawing, SizeLimits limits, bool *met, Task *task) {
    size_t rows = drawing->points->rows;
    size_t starts = size_min(START_WORK / (rows * drawing->clusters) + 1, STARTS_MAX);
    double least = INFINITY;
    bool ok = true;
    for (size_t start = 0; ok && start < starts; start++) {
        KMeans run = {0};
        KMeansPlan plan = {.clusters = drawing->clusters,
                           .weights = drawing->weights,
                           .seed = start,
                           .max_rounds = 10};
        bool kept = false;
        double inertia = 0;
        ok = kmeans(drawing->points, plan, &run, task);
        Drawing trial = {drawing->points, drawing->weights, drawing->clusters, run.labels};
        ok = ok && balance_sizes(&trial, limits, &kept, task) &&
             inertia_of(&trial, &inertia, &task->error);
        if (ok && kept && inertia < least) {
            least = inertia;
            memcpy(drawing->labels, run.labels, rows * sizeof *run.labels);
        }
        kmeans_free(&run);
    }
    *met = least < INFINITY;
    return ok;
}

/* Rows that stay together may not pack tightly, so a failure is tried with a few more clusters. */
static bool draw_in_range(Drawing *drawing, size_t most, SizeLimits limits, bool *met, Task *task) {
    enum { TRIES = 4 };
    *met = false;
    for (size_t tries = 0; tries < TRIES && drawing->clusters <= most; tries++) {
        if (!draw_within(drawing, limits, met, task))
            return false;
        if (*met)
            break;
        drawing->clusters += drawing->clusters / 20 + 1;
    }
    return true;
}

static bool join_small(const DataGraph *data, Layer *layer, SizeLimits limits, Task *task) {
    Sketch clusters = {0};
    Merger merger = {0};
    int32_t *joined = NULL;
    bool ok = sketch_of_groups(data, layer->labels, layer->clusters, &clusters, task) &&
              merger_create(&merger, &clusters, MERGE_SMALLEST, &task->error) &&
              NEW(joined, layer->clusters, &task->error);
    merger.small_under = limits.least;
    ok = ok && merger_run(&merger, 1, task);
    if (ok) {
        merger_labels(&merger, merger.count, joined);
        layer->clusters -= merger.count;
    }
    for (size_t node = 0; ok && node < data->graph->nodes; node++)
        layer->labels[node] = joined[layer->labels[node]];
    free(joined);
    merger_free(&merger);
    sketch_free(&clusters);
    return ok;
}

/* Leaves the cluster whole if it is small enough, or cannot be split within the limits. */
static bool split_one(const DataGraph *data, const Matrix *places, const uint32_t *nodes,
                      size_t count, SizeLimits limits, Layer *layer, Task *task) {
    Matrix points = {0};
    double *weights = NULL, rows = 0;
    Drawing drawing = {.points = &points};
    bool ok = NEW(weights, count, &task->error) && NEW(drawing.labels, count, &task->error),
         met = false;
    for (size_t i = 0; ok && i < count; i++)
        rows += weights[i] = data_mass(data, nodes[i]);
    CountRange range = counts_for(rows, count, limits);
    drawing.weights = weights;
    drawing.clusters = range.fewest;
    if (ok && range.fewest > 1)
        ok = matrix_pick(places, nodes, count, 0, places->cols, &points, task) &&
             draw_in_range(&drawing, range.most, limits, &met, task);
    for (size_t i = 0; ok && met && i < count; i++)
        if (drawing.labels[i] > 0)
            layer->labels[nodes[i]] = (int32_t)layer->clusters + drawing.labels[i] - 1;
    layer->clusters += ok && met ? drawing.clusters - 1 : 0;
    matrix_free(&points);
    free(weights);
    free(drawing.labels);
    return ok;
}

static bool split_large(const DataGraph *data, const Matrix *places, Layer *layer,
                        SizeLimits limits, Task *task) {
    Members members = {0};
    size_t clusters = layer->clusters;
    bool ok = members_list((const uint32_t *)layer->labels, data->graph->nodes, clusters, &members,
                           &task->error);
    for (size_t i = 0; ok && i < clusters; i++)
        ok = split_one(data, places, members.nodes + members.starts[i],
                       members.starts[i + 1] - members.starts[i], limits, layer, task);
    members_free(&members);
    return ok;
}

static bool draw_all(const DataGraph *data, const Matrix *places, const Options *options,
                     Layer *layer, Task *task) {
    CountRange range = allowed_counts(data, options);
    size_t clusters = size_min(size_max(layer->clusters, range.fewest), range.most);
    Drawing drawing = {places, data->masses, clusters, layer->labels};
    bool met = clusters == 1;
    if (met)
        memset(layer->labels, 0, places->rows * sizeof *layer->labels);
    else if (!draw_in_range(&drawing, range.most, limits_of(options), &met, task))
        return false;
    layer->clusters = drawing.clusters;
    return met || FAIL_PARAMETER(&task->error, ERROR_DATA, "impossible_sizes",
                                 options->max_size ? "max_size" : "min_size",
                                 "Rows that are alike stay in one cluster, and no way was found to "
                                 "deal them into clusters of these sizes. Widen the limits.");
}

bool limits_enforce(const DataGraph *data, const Matrix *places, const Options *options,
                    Layer *layer, bool *changed, Task *task) {
    SizeLimits limits = limits_of(options);
    bool kept = false, ok = keeps_limits(data, layer, limits, &kept, &task->error);
    *changed = !kept;
    if (ok && !kept && !options->clusters)
        ok = join_small(data, layer, limits, task) &&
             split_large(data, places, layer, limits, task) &&
             keeps_limits(data, layer, limits, &kept, &task->error);
    if (ok && (!kept || layer->clusters > options_most_clusters(options)))
        ok = draw_all(data, places, options, layer, task);
    return ok;
}
