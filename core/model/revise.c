#include "core/model/revise.h"

#include <math.h>
#include <string.h>

#include "core/base/rows.h"
#include "core/model/recenter.h"
#include "core/model/recount.h"
#include "core/partition/kmeans.h"

/* Densities in a valley. Two equal Gaussians are apart from 3.5 standard deviations on, can just be
 * told from each other at 3, and are one hill at 2.5. */
static const double APART = 0.5, DISTINCT = 0.75, CLOSED = 0.9;
/* A gap has opened if it was this many times as dense before, and by a margin. A halving has no
 * fresh fit behind it, so it must show more. */
static const double OPENED_FRESH = 1.3, OPENED_HALVED = 2.5, OPENED_MARGIN = 0.05;
/* Chance dents the hill of a few hundred rows, so a gap this many times as dense has closed too. */
static const double FILLED = 3;
/* Fewer nodes than this are outliers, not a group. */
enum { NEW_NODES_MIN = 5 };

enum { NO_LABEL = -1 };

/* Whether the earlier data had about as many rows in a place, far fewer, or none near it. */
typedef enum { GROUND_KNOWN, GROUND_SPARSE, GROUND_OUTSIDE } Ground;

/* One proposal, weighed against the current clusters. An overlap's first label is its current
 * cluster, and its second the proposed one. */
typedef struct {
    const Overlay *overlay;
    Labelling *current;
    bool is_fresh; /* the proposal is the fresh fit, and the current clusters are the model's */
    Overlaps overlaps;
    Ground *ground;       /* an overlap */
    const Overlap **core; /* a current cluster: the overlap that held most of it before */
    double *stayed;       /* a current cluster: its mass where it had rows before */
    int32_t *new_label;   /* a proposed cluster: the cluster that it has founded, or NO_LABEL */
} Review;

static bool are_apart(const Overlap *a, const Overlap *b) {
    Valley valley = valley_between(a->now, b->now);
    return valley.is_certain && valley.density < APART;
}

static bool has_opened(const Review *review, const Overlap *a, const Overlap *b) {
    double factor = review->is_fresh ? OPENED_FRESH : OPENED_HALVED;
    return are_apart(a, b) && valley_between(a->before, b->before).density >
                                  factor * valley_between(a->now, b->now).density + OPENED_MARGIN;
}

static bool has_closed(const Review *review, const Overlap *a, const Overlap *b) {
    const Group *earlier = review->overlay->earlier.of;
    Valley before = valley_between(&earlier[a->first], &earlier[b->first]);
    Valley now = valley_between(a->now, b->now);
    bool has_filled = !now.is_certain && now.density > fmax(APART, FILLED * before.density);
    return before.is_certain && before.density < DISTINCT && (now.density > CLOSED || has_filled);
}

static bool is_novel(const Review *review, const Overlap *overlap) {
    return review->ground[overlap - review->overlaps.items] != GROUND_KNOWN;
}

static bool is_fading(const Review *review, const Overlap *overlap) {
    return review->is_fresh && CHANGE_FACTOR * review->stayed[overlap->first] <
                                   overlay_expected(review->overlay, (size_t)overlap->first);
}

static bool lies_outside(const Review *review, const Group *group) {
    size_t outside = 0;
    for (size_t i = 0; i < group->count; i++)
        outside += review->overlay->placed.remoteness[group->members[i]] > OUTSIDE_REMOTENESS;
    return outside >= NEW_NODES_MIN && 2 * outside > group->count;
}

/* The nearest other overlap of the same proposed cluster that was there before, or NULL. */
static const Overlap *find_host(const Review *review, const Overlap *guest) {
    const Overlap *items = review->overlaps.items, *host = NULL;
    for (const Overlap *other = items; other < items + review->overlaps.count; other++)
        if (other != guest && other->second == guest->second && !is_novel(review, other) &&
            !is_fading(review, other) &&
            (!host ||
             group_distance(other->now, guest->now) < group_distance(host->now, guest->now)))
            host = other;
    return host;
}

static int32_t label_now(const Review *review, const Overlap *overlap) {
    return review->current->labels[overlap->now->members[0]];
}

static void relabel(Review *review, const Overlap *overlap, int32_t label) {
    for (size_t i = 0; i < overlap->now->count; i++)
        review->current->labels[overlap->now->members[i]] = label;
}

static void found_cluster(Review *review, const Overlap *overlap) {
    int32_t *label = &review->new_label[overlap->second];
    if (*label == NO_LABEL)
        *label = (int32_t)review->current->count++;
    relabel(review, overlap, *label);
}

static void join_clusters(Review *review, int32_t from, int32_t into) {
    const Overlap *items = review->overlaps.items;
    for (const Overlap *overlap = items; overlap < items + review->overlaps.count; overlap++)
        if (label_now(review, overlap) == from)
            relabel(review, overlap, into);
}

static bool has_departed(const Review *review, const Overlap *overlap) {
    const Overlap *core = review->core[overlap->first];
    Ground ground = review->ground[overlap - review->overlaps.items];
    if (ground == GROUND_KNOWN)
        return overlap != core && has_opened(review, overlap, core);
    return ground == GROUND_OUTSIDE || are_apart(overlap, core);
}

/* Founds a cluster for rows that have parted from theirs, or that came far from any. If the
 * proposal has them touch another cluster, they go to that. */
static void review_departure(Review *review, const Overlap *overlap) {
    if (!has_departed(review, overlap))
        return;
    const Overlap *host = find_host(review, overlap);
    if (!host || are_apart(overlap, host))
        found_cluster(review, overlap);
    else if (!is_novel(review, overlap))
        relabel(review, overlap, host->first);
}

/* Gives the few rows that the model put on the wrong side of a gap, and those of a cluster that has
 * faded, to the cluster that they lie in. */
static void review_strays(Review *review, const Overlap *overlap) {
    bool fading = is_fading(review, overlap);
    if (label_now(review, overlap) != overlap->first || !(fading || is_novel(review, overlap)))
        return;
    const Overlap *host = find_host(review, overlap);
    if (!host && review->new_label[overlap->second] != NO_LABEL)
        found_cluster(review, overlap);
    else if (host && !are_apart(overlap, host) &&
             (fading || are_apart(host, review->core[overlap->first])))
        relabel(review, overlap, label_now(review, host));
}

static void review_join(Review *review, const Overlap *overlap) {
    if (overlap != review->core[overlap->first] || is_fading(review, overlap))
        return;
    const Overlap *host = find_host(review, overlap);
    if (host && host == review->core[host->first] && has_closed(review, overlap, host))
        join_clusters(review, label_now(review, overlap), label_now(review, host));
}

static void find_cores(Review *review) {
    const Overlap *items = review->overlaps.items;
    for (const Overlap *overlap = items; overlap < items + review->overlaps.count; overlap++) {
        const Overlap *core = review->core[overlap->first];
        if (!core || overlap->before->mass > core->before->mass ||
            (overlap->before->mass == core->before->mass && overlap->now->mass > core->now->mass))
            review->core[overlap->first] = overlap;
        review->new_label[overlap->second] = NO_LABEL;
    }
}

static void survey(Review *review, const Overlap *overlap) {
    const Overlap *core = review->core[overlap->first];
    double growth = fmax(review->overlay->growth, core->now->mass / core->before->mass);
    Ground *ground = &review->ground[overlap - review->overlaps.items];
    if (review->is_fresh && lies_outside(review, overlap->now))
        *ground = GROUND_OUTSIDE;
    else if (overlap->now->mass > CHANGE_FACTOR * growth * overlap->before->mass)
        *ground = GROUND_SPARSE;
    else
        review->stayed[overlap->first] += overlap->now->mass;
}

static bool review_each(Review *review, void (*step)(Review *, const Overlap *), Task *task) {
    for (size_t i = 0; i < review->overlaps.count && !task_canceled(task); i++)
        step(review, &review->overlaps.items[i]);
    return task_check(task);
}

static bool review_proposal(Review review, Labelling proposal, Task *task) {
    Error *error = &task->error;
    bool ok = overlaps_find(&review.overlaps, review.overlay, *review.current, proposal, error) &&
              NEW_ZEROED(review.core, review.current->count, error) &&
              NEW_ZEROED(review.ground, review.overlaps.count, error) &&
              NEW_ZEROED(review.stayed, review.current->count, error) &&
              NEW(review.new_label, proposal.count, error);
    if (ok)
        find_cores(&review);
    ok = ok && review_each(&review, survey, task) && review_each(&review, review_departure, task) &&
         review_each(&review, review_strays, task) &&
         (!review.is_fresh || review_each(&review, review_join, task)) &&
         labelling_compact(review.current, review.overlay->nodes.points->rows, error);
    overlaps_free(&review.overlaps);
    free((void *)review.core);
    free(review.ground);
    free(review.stayed);
    free(review.new_label);
    return ok;
}

/* A cluster stays whole if k-means only cuts off its tail. */
static bool halve(const Group *group, int32_t first_label, int32_t *labels, Task *task) {
    const Matrix *all = group->cloud.points;
    Matrix points = {0};
    KMeans halves = {0};
    bool ok = matrix_pick(all, group->members, group->count, 0, all->cols, &points, task) &&
              kmeans(&points, (KMeansPlan){.clusters = size_min(2, group->count)}, &halves, task);
    size_t second = 0;
    for (size_t i = 0; ok && i < group->count; i++)
        second += (size_t)halves.labels[i];
    bool is_even = CHANGE_FACTOR * size_min(second, group->count - second) >=
                   size_max(second, group->count - second);
    for (size_t i = 0; ok && i < group->count; i++)
        labels[group->members[i]] = first_label + (is_even ? halves.labels[i] : 0);
    matrix_free(&points);
    kmeans_free(&halves);
    return ok;
}

/* A fresh fit may be too coarse to show a split, so each cluster's halves are proposed too. */
static bool review_halves(const Overlay *overlay, Labelling *current, Task *task) {
    Labelling halves = {.count = 2 * current->count};
    Groups groups = {0};
    bool ok = NEW(halves.labels, overlay->nodes.points->rows, &task->error) &&
              groups_create(&groups, overlay->nodes, current->labels, current->count, &task->error);
    for (size_t i = 0; ok && i < current->count; i++)
        ok = halve(&groups.of[i], 2 * (int32_t)i, halves.labels, task);
    ok = ok && review_proposal((Review){.overlay = overlay, .current = current}, halves, task);
    groups_free(&groups);
    free(halves.labels);
    return ok;
}

static size_t wanted_clusters(const Options *used, size_t fresh, size_t current) {
    return used->clusters ? fresh : size_min(current, size_max(used->max_clusters, fresh));
}

bool revise_labels(const Overlay *overlay, const Options *used, Labelling *fresh, Task *task) {
    size_t nodes = overlay->nodes.points->rows;
    Labelling current = {.count = overlay->model->clusters};
    if (!NEW(current.labels, nodes, &task->error))
        return false;
    memcpy(current.labels, overlay->placed.labels, nodes * sizeof *current.labels);
    Review review = {.overlay = overlay, .current = &current, .is_fresh = true};
    bool ok = review_proposal(review, *fresh, task) && review_halves(overlay, &current, task) &&
              recenter_labels(overlay, *fresh, &current, task) &&
              recount_labels(overlay, *fresh, wanted_clusters(used, fresh->count, current.count),
                             &current, task);
    if (ok) {
        memcpy(fresh->labels, current.labels, nodes * sizeof *current.labels);
        fresh->count = current.count;
    }
    free(current.labels);
    return ok;
}
