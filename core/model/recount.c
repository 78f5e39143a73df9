#include "core/model/recount.h"

#include <math.h>

typedef struct {
    double cost;
    const Overlap *part;
    int32_t into; /* of a join: the cluster that takes in the part's own */
} Change;

typedef struct {
    Overlaps overlaps;
    const Overlap **core; /* a current cluster: its heaviest overlap */
    Change *changes;
    size_t change_count;
} Recount;

static int cheapest_first(const void *left, const void *right) {
    const Change *a = left, *b = right;
    if (a->cost != b->cost)
        return a->cost < b->cost ? -1 : 1;
    return (a->part > b->part) - (a->part < b->part);
}

static bool is_heavier(const Overlap *a, const Overlap *b) {
    return !b || a->now->mass > b->now->mass || (a->now->mass == b->now->mass && a < b);
}

static double ward_distance(const Group *a, const Group *b) {
    double distance = group_distance(a, b), mass = a->mass + b->mass;
    return mass > 0 ? a->mass * b->mass / mass * distance * distance : 0;
}

/* A cluster may join a heavier one whose core lies in the same fresh cluster. */
static void list_joins(Recount *recount, size_t clusters, Task *task) {
    for (size_t cluster = 0; cluster < clusters && !task_canceled(task); cluster++) {
        Change best = {INFINITY, recount->core[cluster], -1};
        for (size_t other = 0; other < clusters; other++) {
            const Overlap *host = recount->core[other];
            if (host->second != best.part->second || !is_heavier(host, best.part))
                continue;
            double cost = ward_distance(host->now, best.part->now);
            if (best.into < 0 || cost < best.cost)
                best = (Change){cost, best.part, host->first};
        }
        if (best.into >= 0)
            recount->changes[recount->change_count++] = best;
    }
}

/* A fresh cluster that holds no core may have its heaviest overlap split off. */
static bool list_splits(Recount *recount, size_t clusters, size_t fresh, Error *error) {
    const Overlap **heaviest = NULL, *items = recount->overlaps.items;
    if (!NEW_ZEROED(heaviest, fresh, error))
        return false;
    for (const Overlap *overlap = items; overlap < items + recount->overlaps.count; overlap++)
        if (is_heavier(overlap, heaviest[overlap->second]))
            heaviest[overlap->second] = overlap;
    for (size_t cluster = 0; cluster < clusters; cluster++)
        heaviest[recount->core[cluster]->second] = NULL;
    for (size_t i = 0; i < fresh; i++)
        if (heaviest[i])
            recount->changes[recount->change_count++] =
                (Change){-ward_distance(heaviest[i]->now, recount->core[heaviest[i]->first]->now),
                         heaviest[i], -1};
    free((void *)heaviest);
    return true;
}

static void apply(const Change *change, size_t nodes, Labelling *current) {
    const Group *part = change->part->now;
    if (change->into < 0) {
        for (size_t i = 0; i < part->count; i++)
            current->labels[part->members[i]] = (int32_t)current->count;
        current->count++;
        return;
    }
    for (size_t node = 0; node < nodes; node++)
        if (current->labels[node] == change->part->first)
            current->labels[node] = change->into;
}

/* Joins are made from the lightest cluster up, so that a host is still there when its turn comes.
 */
static int lightest_first(const void *left, const void *right) {
    const Change *a = left, *b = right;
    return is_heavier(a->part, b->part) - is_heavier(b->part, a->part);
}

bool recount_labels(const Overlay *overlay, Labelling fresh, size_t wanted, Labelling *current,
                    Task *task) {
    Error *error = &task->error;
    size_t clusters = current->count, nodes = overlay->placed.rows;
    if (wanted == clusters)
        return true;
    Recount recount = {0};
    bool ok = overlaps_find(&recount.overlaps, overlay, *current, fresh, error) &&
              NEW_ZEROED(recount.core, clusters, error) &&
              NEW(recount.changes, size_max(clusters, fresh.count), error);
    for (size_t i = 0; ok && i < recount.overlaps.count; i++) {
        const Overlap *overlap = &recount.overlaps.items[i];
        if (is_heavier(overlap, recount.core[overlap->first]))
            recount.core[overlap->first] = overlap;
    }
    if (ok && wanted < clusters)
        list_joins(&recount, clusters, task);
    else if (ok)
        ok = list_splits(&recount, clusters, fresh.count, error);
    if (ok) {
        size_t steps = size_max(wanted, clusters) - size_min(wanted, clusters);
        steps = size_min(steps, recount.change_count);
        qsort(recount.changes, recount.change_count, sizeof(Change), cheapest_first);
        qsort(recount.changes, steps, sizeof(Change), lightest_first);
        for (size_t i = 0; i < steps && !task_canceled(task); i++)
            apply(&recount.changes[i], nodes, current);
    }
    overlaps_free(&recount.overlaps);
    free((void *)recount.core);
    free(recount.changes);
    return ok && task_check(task) && labelling_compact(current, nodes, error);
}
