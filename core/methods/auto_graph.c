#include "core/methods/auto_graph.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/tuning.h"
#include "core/graph/density.h"
#include "core/graph/mend.h"
#include "core/methods/auto_places.h"
#include "core/space/order.h"
#include "core/space/transform.h"

/* Makes the points the same whatever the order, origin and unit of the table. */
static bool standardize_nodes(Clustering *result, Task *task) {
    uint32_t *order = NULL;
    bool ok = NEW(order, result->points.rows, &task->error) &&
              order_by_value(&result->points, order, task) &&
              clustering_renumber(result, order, task);
    free(order);
    bool scaled = result->used.scale != SCALE_NONE || result->used.metric == METRIC_COSINE;
    bool refit = result->reviser.revise; /* which stays in the earlier space */
    return ok &&
           (scaled || refit || transform_anchor(&result->space.transform, &result->points, task));
}

/* Chance breaks a line wherever a few gaps are wide, so that gets the most, and a ribbon the more
 * the thinner it is. But the turns of a ribbon of few points lie only a few neighbours apart. */
static double bridging_baseline(double dimension, size_t nodes) {
    if (dimension < LINE_DIMENSION)
        return AUTO_BASELINE_MAX;
    double width = (dimension - LINE_DIMENSION) / (RIBBON_DIMENSION - LINE_DIMENSION);
    return fmin(AUTO_BASELINE_MAX - width * (AUTO_BASELINE_MAX - BASELINE_MIN),
                sqrt((double)nodes) / 3);
}

/* The paper's baseline suits two dimensions, and more of them need more neighbours to surround a
 * point. A handful of rows has small clusters, which a neighbourhood must not outgrow. */
static void settle_rule(Options *used, double dimension, size_t nodes) {
    double wanted = fmax(bridging_baseline(dimension, nodes), PAPER_BASELINE * dimension / 2);
    double most = fmin(AUTO_BASELINE_MAX, fmax(floor(sqrt((double)nodes) - 0.5), 1));
    options_settle_baseline(used, (size_t)lround(fmin(fmax(wanted, BASELINE_MIN), most)));
}

/* In a plane all parts are flat. */
static bool find_dimensions(const Clustering *result, const Dimension *dimension,
                            const Neighborhoods *found, float *of_node, Task *task) {
    if (result->points.cols > 2 && step_runs("local dimension"))
        return dimension_spread(dimension, &result->graph, found->row_of_node, of_node, task);
    for (size_t node = 0; node < result->points.rows; node++)
        of_node[node] = (float)dimension->overall;
    return true;
}

static bool search_and_mend(Clustering *result, const Matrix *places, const Dimension *dimension,
                            AutoGraph *built, Task *task) {
    const Options *used = &result->used;
    Error *error = &task->error;
    size_t nodes = result->points.rows;
    /* Most points keep just under twice the baseline, so this many cost little more to find. */
    size_t near = size_min(2 * size_min(used->baseline, nodes) + 1, nodes - 1);
    RefineRule rule = {used->baseline, used->k_max, near, used->neighbors};
    Neighborhoods found;
    EdgeEnd *ends = NULL;
    bool ok = clustering_build_graph(result, places, rule, &found, task) &&
              NEW(built->dimensions, nodes, error) && NEW(built->spacings, nodes, error) &&
              NEW(ends, nodes, error) &&
              find_dimensions(result, dimension, &found, built->dimensions, task) &&
              edge_ends_find(&found.lists, near, built->dimensions, result->masses, ends, task) &&
              graph_mend(&found, &result->graph, ends, &built->mended, task);
    /* A stray point beside a thin cluster stands out only in its very nearest distances. */
    if (ok)
        spacings_find(&found.lists, size_min((size_t)CLOSE_NEIGHBORS, near), result->masses,
                      built->dimensions, built->spacings, task);
    neighborhoods_free(&found);
    free(ends);
    return ok;
}

bool auto_graph_build(Clustering *result, AutoGraph *built, Task *task) {
    *built = (AutoGraph){0};
    Matrix spread = {0};
    Dimension dimension;
    bool ok = standardize_nodes(result, task) &&
              auto_places_find(&result->points, &spread, &dimension, task);
    if (ok) {
        const Matrix *places = spread.values ? &spread : &result->points;
        settle_rule(&result->used, dimension.overall, result->points.rows);
        ok = search_and_mend(result, places, &dimension, built, task);
    }
    matrix_free(&spread);
    return ok;
}

void auto_graph_free(AutoGraph *built) {
    free(built->dimensions);
    free(built->spacings);
    graph_free(&built->mended);
    *built = (AutoGraph){0};
}
