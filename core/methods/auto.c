#include "core/methods/auto.h"

#include "core/base/memory.h"
#include "core/methods/auto_cut.h"
#include "core/partition/confidence.h"
#include "core/partition/mixture.h"
#include "core/partition/polish.h"

/* The tree that parts the answer's clusters from the rest one by one, largest first. */
static bool chain_clusters(Clustering *result, const Cut *cut, Error *error) {
    ClusterTree *tree = &result->tree;
    size_t leaves = tree->leaves = result->clusters, branches = cluster_tree_branches(tree);
    if (!NEW(tree->parent, branches, error) || !NEW_ZEROED(tree->sizes, branches, error) ||
        !NEW_ZEROED(tree->strength, branches, error) || !NEW(tree->leaf_of_node, cut->nodes, error))
        return false;
    for (size_t branch = 0; branch < branches; branch++)
        tree->parent[branch] = branch ? (int32_t)((branch - 1) & ~(size_t)1) : NO_BRANCH;
    for (size_t node = 0; node < cut->nodes; node++)
        tree->leaf_of_node[node] =
            (int32_t)size_min(2 * (size_t)result->node_labels[node] + 1, branches - 1);
    for (size_t row = 0; row < result->rows; row++)
        tree->sizes[tree->leaf_of_node[result->node_of_row[row]]]++;
    for (size_t branch = branches; branch-- > 1;)
        tree->sizes[tree->parent[branch]] += tree->sizes[branch];
    tree->levels[tree->level_count++] = (Alternative){leaves, 1};
    return true;
}

/* Moves the cut's labels into the result, with a confidence for each. */
static bool finish(Clustering *result, const AutoGraph *built, Cut *cut, const float *certainty,
                   Task *task) {
    Evidence evidence = {&built->mended, cut, built->spacings, certainty};
    float *confidence = NULL;
    bool *outliers = NULL;
    bool ok = NEW(confidence, cut->nodes, &task->error) &&
              NEW(outliers, cut->nodes, &task->error) &&
              confidence_find(&evidence, confidence, outliers, task);
    result->node_labels = cut->labels;
    cut->labels = NULL;
    ok = ok && clustering_finish(result, confidence, outliers, task) &&
         chain_clusters(result, cut, &task->error);
    free(confidence);
    free(outliers);
    return ok;
}

static bool revise(Clustering *result, const AutoGraph *built, Cut *cut, Task *task) {
    Reviser reviser = result->reviser;
    if (!reviser.revise)
        return true;
    Cut revised = {0};
    bool ok = reviser.revise(reviser.context, result, cut->labels, &result->clusters, task) &&
              cut_create(&revised, cut->nodes, result->clusters, &task->error);
    for (size_t node = 0; ok && node < cut->nodes; node++)
        revised.labels[node] = cut->labels[node];
    if (ok)
        cut_replace(cut, &revised);
    cut_free(&revised);
    return ok && cut_measure(cut, (Network){&built->mended, NULL}, task);
}

static bool take_offer(Clustering *result, const AutoGraph *built, Cut *cut, float **certainty,
                       Task *task) {
    Offers offers = {0};
    Offer *best = NULL;
    bool ok = !result->proposer.propose ||
              result->proposer.propose(result->proposer.context, result, &offers, task);
    for (Offer *offer = offers.items; ok && offer < offers.items + offers.count; offer++)
        if ((!result->used.clusters || offer->clusters == result->used.clusters) &&
            (!best || offer->score > best->score))
            best = offer;
    if (best) {
        size_t nodes = cut->nodes;
        cut_free(cut);
        ok = cut_create(cut, nodes, result->clusters = best->clusters, &task->error);
        for (size_t node = 0; ok && node < nodes; node++)
            cut->labels[node] = best->labels[node];
        free(*certainty);
        *certainty = best->certainty;
        best->certainty = NULL;
        result->structure = offers.structure;
        ok = ok && cut_measure(cut, (Network){&built->mended, NULL}, task);
    }
    offers_free(&offers);
    return ok;
}

bool cluster_auto(Clustering *result, Task *task) {
    AutoGraph built;
    Cut cut = {0};
    float *certainty = NULL;
    bool has_strays = false; /* a mixture would give them a cluster again */
    bool ok = auto_graph_build(result, &built, task) &&
              auto_cut(result, &built, &cut, &has_strays, task) &&
              (has_strays || cut_polish(&cut, &built.mended, &result->points, built.copies,
                                        built.dimension, &certainty, task)) &&
              take_offer(result, &built, &cut, &certainty, task) &&
              revise(result, &built, &cut, task) && finish(result, &built, &cut, certainty, task);
    auto_graph_free(&built);
    cut_free(&cut);
    free(certainty);
    return ok;
}

size_t auto_memory(size_t rows, const Options *used) {
    /* The mended graph and its faint edges; the coarser levels and the polish come after the
     * neighbour lists are freed, and fit in their place. */
    size_t entries = size_product(rows, size_min(3 * used->baseline, rows));
    size_t clusters = size_min(used->clusters ? used->clusters : used->max_clusters, rows);
    return size_product(entries, sizeof(uint32_t) + sizeof(float)) + 32 * rows +
           auto_cut_memory(rows, used) + mixture_memory(rows, clusters);
}
