#include "core/methods/auto_graph.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/graph/density.h"
#include "core/graph/dimension.h"
#include "core/graph/mend.h"
#include "core/methods/auto_places.h"
#include "core/space/order.h"
#include "core/space/transform.h"

/* A stray point beside a thin cluster stands out only in its very nearest distances. */
enum { CLOSE_NEIGHBORS = 4 };

/* The paper's baseline of 7 suits two dimensions; more of them need more neighbours to surround a
 * point. */
static const double BASELINE_PER_DIMENSION = PAPER_BASELINE / 2.0, BASELINE_MIN = 6;
/* The dimensions up to which the points lie on a plain line, and on a ribbon. */
static const double LINE = 1.2, RIBBON = 1.6;
/* A one-sided edge keeps this share of its weight. Among many dimensions most edges are one-sided
 * for no reason but chance. */
static const Blend FAINT_SHARE = {.flat = 0.01, .solid = 1};

/* Makes the points the same whatever the order, origin and unit of the table. */
static bool standardize_nodes(Clustering *result, Task *task) {
    uint32_t *order = NULL;
    bool ok = NEW(order, result->points.rows, &task->error) &&
              order_by_value(&result->points, order, task) &&
              clustering_renumber(result, order, task);
    free(order);
    bool scaled = result->used.scale != SCALE_NONE || result->used.metric == METRIC_COSINE;
    return ok && (scaled || transform_anchor(&result->space.transform, &result->points, task));
}

/* Chance breaks a line wherever a few gaps are wide, so that gets the most, and a ribbon the more
 * the thinner it is. But the turns of a ribbon of few points lie only a few neighbours apart. */
static double bridging_baseline(double dimension, size_t nodes) {
    if (dimension < LINE)
        return AUTO_BASELINE_MAX;
    double width = (dimension - LINE) / (RIBBON - LINE);
    return fmin(AUTO_BASELINE_MAX - width * (AUTO_BASELINE_MAX - BASELINE_MIN),
                sqrt((double)nodes) / 3);
}

/* A handful of rows has small clusters, which a neighbourhood must not outgrow. */
static void settle_rule(Options *used, double dimension, size_t nodes) {
    double wanted = fmax(bridging_baseline(dimension, nodes), BASELINE_PER_DIMENSION * dimension);
    double most = fmin(AUTO_BASELINE_MAX, fmax(floor(sqrt((double)nodes) - 0.5), 1));
    options_settle_baseline(used, (size_t)lround(fmin(fmax(wanted, BASELINE_MIN), most)));
}

static bool count_copies(const Clustering *result, AutoGraph *built, Error *error) {
    if (result->rows == result->points.rows)
        return true;
    if (!NEW_ZEROED(built->copies, result->points.rows, error))
        return false;
    for (size_t row = 0; row < result->rows; row++)
        built->copies[result->node_of_row[row]]++;
    return true;
}

/* On a line or a sheet, edges are weighed by the square of the density proper. With more dimensions
 * the number of edges across a valley shows it well enough, and the weighing fades out. */
static double spacing_power(double dimension) {
    return 2 * fmin(dimension, 2) * flatness(dimension);
}

static bool search_and_mend(Clustering *result, const Matrix *places, AutoGraph *built,
                            Task *task) {
    const Options *used = &result->used;
    size_t nodes = result->points.rows;
    /* Most points keep just under twice the baseline, so this many cost little more to find. */
    size_t near = size_min(2 * size_min(used->baseline, nodes) + 1, nodes - 1);
    RefineRule rule = {used->baseline, used->k_max, near, used->neighbors};
    Neighborhoods found;
    float *densities = NULL;
    bool ok = clustering_build_graph(result, places, rule, &found, task) &&
              count_copies(result, built, &task->error) &&
              NEW(built->spacings, nodes, &task->error) && NEW(densities, nodes, &task->error);
    if (ok) {
        spacings_find(&found.lists, near, built->copies, built->dimension, densities, task);
        spacings_find(&found.lists, size_min(CLOSE_NEIGHBORS, near), built->copies,
                      built->dimension, built->spacings, task);
    }
    ok = ok && spacings_to_densities(densities, nodes, spacing_power(built->dimension), task) &&
         graph_mend(&found, &result->graph, densities, blend(FAINT_SHARE, built->dimension),
                    &built->mended, task);
    neighborhoods_free(&found);
    free(densities);
    return ok;
}

bool auto_graph_build(Clustering *result, AutoGraph *built, Task *task) {
    *built = (AutoGraph){0};
    Matrix spread = {0};
    bool ok = standardize_nodes(result, task) &&
              auto_places_find(&result->points, &spread, &built->dimension, task);
    if (ok) {
        settle_rule(&result->used, built->dimension, result->points.rows);
        ok = search_and_mend(result, spread.values ? &spread : &result->points, built, task);
    }
    matrix_free(&spread);
    return ok;
}

void auto_graph_free(AutoGraph *built) {
    free(built->copies);
    free(built->spacings);
    graph_free(&built->mended);
    *built = (AutoGraph){0};
}
