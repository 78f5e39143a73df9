#include "core/methods/auto.h"

#include "core/base/axes.h"
#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/eigen/eigen.h"
#include "core/methods/auto_partition.h"
#include "core/partition/mixture.h"
#include "core/tree/proposals.h"

/* Centres and shapes are worked out along at most this many principal axes. */
enum { AXES_MAX = 64 };

static bool has_unskewed_columns(const Space *space) {
    for (size_t col = 0; col < space->book.cols; col++)
        if (space->book.columns[col].form > FORM_LINEAR &&
            space->book.columns[col].form <= FORM_SIGNED_LOG)
            return true;
    return false;
}

bool cluster_auto(Clustering *result, Task *task) {
    AutoGraph built;
    Matrix projected = {0};
    size_t axes = size_min(AXES_MAX, result->points.rows - 1);
    bool wide = result->points.cols > AXES_MAX;
    bool ok = auto_graph_build(result, &built, task) &&
              (!wide || project_on_main_axes(&result->points, axes, &projected, task));
    DataGraph data = {
        &built.mended,    wide ? projected : result->points, result->masses,
        built.dimensions, result->stats.components,          has_unskewed_columns(&result->space)};
    ok = ok && auto_partition(result, &data, built.spacings, task);
    matrix_free(&projected);
    auto_graph_free(&built);
    return ok;
}

size_t auto_memory(size_t rows, const Options *used) {
    /* The mended graph and its faint edges; the coarser levels come after the neighbour lists are
     * freed, and fit in their place. */
    size_t entries = size_product(rows, size_min(3 * used->baseline, rows));
    size_t clusters = size_min(used->clusters ? used->clusters : (size_t)SPECTRAL_CLUSTERS, rows);
    size_t nodes = size_min(rows, size_max((size_t)SKETCH_NODES, 32 * clusters));
    size_t sketch_entries = nodes * size_min(6 * used->baseline, nodes);
    return size_product(entries, sizeof(uint32_t) + sizeof(float)) + 48 * rows +
           eigen_memory(nodes, sketch_entries, size_min((size_t)SPECTRAL_CLUSTERS + 1, nodes)) +
           16 * sketch_entries + nodes * PROPOSALS_MAX +
           mixture_memory(rows, size_min(clusters, 128));
}
