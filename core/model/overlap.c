#include "core/model/overlap.h"

/* Replaces each key by its rank among those that occur, and tells how many do. */
static bool rank_keys(int32_t *keys, size_t count, size_t bound, size_t *distinct, Error *error) {
    int32_t *rank = NULL;
    if (!NEW_ZEROED(rank, bound, error))
        return false;
    for (size_t i = 0; i < count; i++)
        rank[keys[i]] = 1;
    *distinct = 0;
    for (size_t key = 0; key < bound; key++)
        if (rank[key])
            rank[key] = (int32_t)(*distinct)++;
    for (size_t i = 0; i < count; i++)
        keys[i] = rank[keys[i]];
    free(rank);
    return true;
}

bool labelling_compact(Labelling *labelling, size_t nodes, Error *error) {
    return rank_keys(labelling->labels, nodes, labelling->count, &labelling->count, error);
}

/* Landmarks that no node goes on from form one more group. */
static bool group_landmarks(Overlaps *overlaps, const Overlay *overlay, const int32_t *of_node,
                            Error *error) {
    size_t count = overlay->landmarks.points->rows;
    int32_t *of_landmark = NULL;
    if (!NEW(of_landmark, count, error))
        return false;
    for (size_t i = 0; i < count; i++)
        of_landmark[i] = overlay_carries(overlay, i) ? of_node[overlay->node_of_landmark[i]]
                                                     : (int32_t)overlaps->count;
    bool ok = groups_create(&overlaps->landmarks, overlay->landmarks, of_landmark,
                            overlaps->count + 1, error);
    free(of_landmark);
    return ok;
}

bool overlaps_find(Overlaps *overlaps, const Overlay *overlay, Labelling first, Labelling second,
                   Error *error) {
    size_t nodes = overlay->nodes.points->rows;
    int32_t *of_node = NULL;
    *overlaps = (Overlaps){0};
    if (!NEW(of_node, nodes, error))
        return false;
    for (size_t node = 0; node < nodes; node++)
        of_node[node] = first.labels[node] * (int32_t)second.count + second.labels[node];
    bool ok = rank_keys(of_node, nodes, first.count * second.count, &overlaps->count, error) &&
              groups_create(&overlaps->nodes, overlay->nodes, of_node, overlaps->count, error) &&
              group_landmarks(overlaps, overlay, of_node, error) &&
              NEW(overlaps->items, overlaps->count, error);
    for (size_t i = 0; ok && i < overlaps->count; i++) {
        uint32_t node = overlaps->nodes.of[i].members[0];
        overlaps->items[i] = (Overlap){first.labels[node], second.labels[node],
                                       &overlaps->nodes.of[i], &overlaps->landmarks.of[i]};
    }
    free(of_node);
    return ok;
}

void overlaps_free(Overlaps *overlaps) {
    free(overlaps->items);
    groups_free(&overlaps->nodes);
    groups_free(&overlaps->landmarks);
    *overlaps = (Overlaps){0};
}
