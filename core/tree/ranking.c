#include "core/tree/ranking.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/tuning.h"

static int best_first(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    if (a->score != b->score)
        return a->score > b->score ? -1 : 1;
    return (a->clusters > b->clusters) - (a->clusters < b->clusters);
}

static void enter(Ranking *ranking, Ranked item) {
    size_t place = 0;
    while (place < ranking->count && ranking->items[place].clusters != item.clusters)
        place++;
    if (place == ranking->count)
        ranking->items[ranking->count++] = item;
    else if (item.score > ranking->items[place].score)
        ranking->items[place] = item;
}

bool ranking_of_proposals(const Proposals *proposals, Aim aim, size_t most, Ranking *ranking,
                          Error *error) {
    *ranking = (Ranking){0};
    if (!NEW(ranking->items, proposals->count, error))
        return false;
    for (const Proposal *one = proposals->items; one < proposals->items + proposals->count; one++)
        if (one->clusters <= most)
            enter(ranking, (Ranked){one->labels, true, one->clusters, proposal_score(one, aim),
                                    proposal_entropy(one)});
    qsort(ranking->items, ranking->count, sizeof *ranking->items, best_first);
    return true;
}

bool data_entropy(const DataGraph *data, const int32_t *labels, size_t clusters, double *entropy,
                  Error *error) {
    double *sizes = NULL, total = 0;
    if (!NEW_ZEROED(sizes, clusters, error))
        return false;
    for (size_t node = 0; node < data->graph->nodes; node++) {
        sizes[labels[node]] += data_mass(data, node);
        total += data_mass(data, node);
    }
    *entropy = 0;
    for (size_t cluster = 0; cluster < clusters; cluster++)
        *entropy -= sizes[cluster] > 0 ? sizes[cluster] / total * log(sizes[cluster] / total) : 0;
    free(sizes);
    return true;
}

bool ranking_of_offers(const Offers *offers, const DataGraph *data, size_t most, Ranking *ranking,
                       Error *error) {
    *ranking = (Ranking){0};
    bool ok = NEW(ranking->items, offers->count, error);
    for (const Offer *one = offers->items; ok && one < offers->items + offers->count; one++) {
        Ranked item = {one->labels, false, one->clusters, one->score, 0};
        ok = data_entropy(data, one->labels, one->clusters, &item.entropy, error);
        if (ok && one->clusters > 1 && one->clusters <= most)
            enter(ranking, item);
    }
    if (ok)
        qsort(ranking->items, ranking->count, sizeof *ranking->items, best_first);
    return ok;
}

void ranking_free(Ranking *ranking) {
    free(ranking->items);
    *ranking = (Ranking){0};
}

/* Whether the one is finer than the other both by its clusters and by its entropy. */
static bool is_finer(const Ranked *one, const Ranked *other) {
    return one->clusters > other->clusters && one->entropy > other->entropy + LEVEL_SPACING;
}

size_t ranking_pick_levels(const Ranking *ranking, Ranked answer, Ranked *levels) {
    size_t count = 1;
    levels[0] = answer;
    for (size_t i = 0; i < ranking->count && count < TREE_LEVELS_MAX; i++) {
        const Ranked *item = &ranking->items[i];
        size_t place = 0;
        while (place < count && is_finer(item, &levels[place]))
            place++;
        if (place < count && !is_finer(&levels[place], item))
            continue;
        for (size_t later = count++; later > place; later--)
            levels[later] = levels[later - 1];
        levels[place] = *item;
    }
    return count;
}
