#include "core/methods/auto_partition.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/methods/auto_warnings.h"
#include "core/methods/steps.h"
#include "core/partition/confidence.h"
#include "core/tree/grow.h"
#include "core/tree/limits.h"

/* A solve costs the square of its vectors. With more clusters, each is its own axis instead. */
enum { EMBEDDING_VECTORS_MAX = 100, PLACE_VECTORS = 8 };

static bool find_answer(const Clustering *result, const DataGraph *data, Offers *offers,
                        Answer *answer, Task *task) {
    Proposer proposer = result->proposer;
    if (proposer.propose && (!proposer.propose(proposer.context, result, offers, task) ||
                             !answer_take_offer(data, &result->used, offers, answer, task)))
        return false;
    return answer->labels || answer_find(data, &result->used, answer, task);
}

static void forget_certainty(Answer *answer) {
    free(answer->certainty);
    answer->certainty = NULL;
}

static bool revise(const Clustering *result, Answer *answer, Task *task) {
    Reviser reviser = result->reviser;
    if (!reviser.revise)
        return true;
    forget_certainty(answer);
    return reviser.revise(reviser.context, result, answer->labels, &answer->clusters, task);
}

/* A graph without coordinates is placed by its first eigenvectors. */
static bool keep_sizes(const Clustering *result, const DataGraph *data, Answer *answer,
                       Task *task) {
    if (!result->used.min_size && !result->used.max_size)
        return true;
    const Overview *overview = &answer->overview;
    const Matrix *vectors = &overview->spectrum.vectors;
    Matrix spectral = {0};
    Layer layer = {answer->labels, answer->clusters};
    bool changed = false, placed = data->points.cols > 0;
    bool ok = (placed || matrix_pick(vectors, overview->sketch_node, data->graph->nodes, 0,
                                     size_min(PLACE_VECTORS, vectors->cols), &spectral, task)) &&
              limits_enforce(data, placed ? &data->points : &spectral, &result->used, &layer,
                             &changed, task);
    answer->clusters = layer.clusters;
    if (changed)
        forget_certainty(answer);
    /* Boundaries that the limits drew follow no gap. */
    if (changed && answer->structure.verdict == VERDICT_CLEAR)
        answer->structure.verdict = VERDICT_WEAK;
    matrix_free(&spectral);
    return ok;
}

static bool label_rows(Clustering *result, const DataGraph *data, const float *spacings,
                       Answer *answer, Task *task) {
    Partition partition = {data->graph, answer->labels, answer->clusters, spacings,
                           answer->certainty};
    float *confidence = NULL;
    bool *outliers = NULL;
    result->clusters = answer->clusters;
    result->structure = answer->structure;
    result->node_labels = answer->labels;
    answer->labels = NULL;
    bool ok = NEW(confidence, data->graph->nodes, &task->error) &&
              NEW(outliers, data->graph->nodes, &task->error) &&
              confidence_measure(&partition, confidence, outliers, task) &&
              clustering_finish(result, confidence, outliers, task);
    free(confidence);
    free(outliers);
    return ok;
}

static bool grow_tree(Clustering *result, const DataGraph *data, const Answer *answer, Task *task) {
    Ranked own = {
        .labels = result->node_labels, .clusters = result->clusters, .score = answer->score};
    return data_entropy(data, own.labels, own.clusters, &own.entropy, &task->error) &&
           tree_grow(data, &answer->overview, &answer->ranking, own, &result->tree, task) &&
           clustering_count_branches(result, &task->error);
}

static void list_alternatives(Clustering *result, const Answer *answer) {
    const Ranking *ranking = &answer->ranking;
    for (size_t i = 0; !result->used.clusters && i < ranking->count; i++) {
        const Ranked *item = &ranking->items[i];
        if (item->clusters != result->clusters && result->alternative_count < ALTERNATIVES_MAX)
            result->alternatives[result->alternative_count++] = (Alternative){
                item->clusters, answer->score > item->score ? item->score / answer->score : 1};
    }
}

static bool embed_by_cluster(Clustering *result, Error *error) {
    matrix_free(&result->embedding);
    if (!matrix_create(&result->embedding, result->clusters, result->clusters, error))
        return false;
    for (size_t cluster = 0; cluster < result->clusters; cluster++)
        matrix_row(&result->embedding, cluster)[cluster] = 1;
    for (size_t node = 0; node < result->graph.nodes; node++)
        result->embedding_row[node] = result->node_labels[node];
    return true;
}

static bool take_spectrum(Clustering *result, Overview *overview, Task *task) {
    size_t clusters = result->clusters;
    bool solved = clusters <= size_min(EMBEDDING_VECTORS_MAX, overview->sketch.graph.nodes) &&
                  overview->components.count <= clusters;
    result->embedding_row = overview->sketch_node;
    overview->sketch_node = NULL;
    return overview_solve(overview, solved ? clusters + 1 : 2, task) &&
           clustering_take_spectrum(result, &overview->spectrum, task) &&
           (solved || embed_by_cluster(result, &task->error));
}

bool auto_partition(Clustering *result, const DataGraph *data, const float *spacings, Task *task) {
    Offers offers = {0};
    Answer answer = {0};
    bool ok = limits_check(data, &result->used, &task->error) &&
              find_answer(result, data, &offers, &answer, task) && revise(result, &answer, task) &&
              keep_sizes(result, data, &answer, task) &&
              label_rows(result, data, spacings, &answer, task) &&
              grow_tree(result, data, &answer, task);
    if (ok)
        list_alternatives(result, &answer);
    ok = ok && auto_warn(result, &answer, task) && take_spectrum(result, &answer.overview, task);
    answer_free(&answer);
    offers_free(&offers);
    return ok;
}
