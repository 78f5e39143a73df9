#include "core/model/recenter.h"

#include <math.h>

#include "core/base/select.h"
#include "core/partition/kmeans.h"

/* The least slack, as a share of the distance between the centres. There is more if the earlier
 * fit's own borders left over a share STRAYING of its points farther out. */
static const double SLACK_MIN = 0.1, STRAYING = 0.01;
/* The share of its mass that a compact cluster has nearest to its own centre, and that two clusters
 * have in common if they are the same. */
static const double COMPACT = 0.75, SAME = 0.9;
/* The largest share of the nodes that one refit moves. A long way takes several. */
static const double MOVED_MAX = 0.03;

/* One step of Lloyd's algorithm, not yet taken. A zeroed one may be freed. */
typedef struct {
    Labelling clusters;
    Groups groups;
    int32_t *nearest; /* a point: the cluster with the nearest centre */
    bool *movable;    /* a cluster */
} LloydStep;

static void step_free(LloydStep *step) {
    groups_free(&step->groups);
    free(step->nearest);
    free(step->movable);
}

static bool is_compact(const LloydStep *step, int32_t cluster) {
    const Group *group = &step->groups.of[cluster];
    double near = 0;
    for (size_t i = 0; i < group->count; i++)
        if (step->nearest[group->members[i]] == cluster)
            near += cloud_mass(group->cloud, group->members[i]);
    return near >= COMPACT * group->mass;
}

static bool step_plan(LloydStep *step, Cloud cloud, Labelling clusters, Task *task) {
    Error *error = &task->error;
    step->clusters = clusters;
    bool ok = groups_create(&step->groups, cloud, clusters.labels, clusters.count, error) &&
              NEW(step->nearest, cloud.points->rows, error) &&
              NEW(step->movable, clusters.count, error) &&
              kmeans_assign(cloud.points, &step->groups.centers, step->nearest, task);
    for (size_t cluster = 0; ok && cluster < clusters.count; cluster++)
        step->movable[cluster] = is_compact(step, (int32_t)cluster);
    return ok;
}

/* How far a point lies past the middle between its own centre and the nearest, as a share of the
 * distance between the two. 0 unless both clusters are movable. */
static double overshoot(const LloydStep *step, size_t point) {
    int32_t label = step->clusters.labels[point];
    const Group *own = &step->groups.of[label], *nearest = &step->groups.of[step->nearest[point]];
    if (own == nearest || !step->movable[label] || !step->movable[step->nearest[point]])
        return 0;
    const Matrix *points = own->cloud.points;
    double along = 0, length = 0;
    for (size_t col = 0; col < points->cols; col++) {
        double between = nearest->center[col] - own->center[col];
        along += between * (matrix_row(points, point)[col] - own->center[col]);
        length += between * between;
    }
    return length > 0 ? along / length - 0.5 : 0;
}

/* Raises `slack` until no more than a share of the step's points lie past it. */
static bool widen_slack(const LloydStep *step, size_t points, double share, double *slack,
                        Error *error) {
    double *overshoots = NULL;
    if (!NEW(overshoots, points, error))
        return false;
    for (size_t point = 0; point < points; point++)
        overshoots[point] = overshoot(step, point);
    size_t rank = points - 1 - (size_t)(share * (double)points);
    *slack = fmax(*slack, select_rank(overshoots, points, rank));
    free(overshoots);
    return true;
}

static bool pin_confirmed(LloydStep *step, const Overlay *overlay, Labelling fresh, Error *error) {
    Overlaps overlaps = {0};
    Groups found = {0};
    bool ok = overlaps_find(&overlaps, overlay, step->clusters, fresh, error) &&
              groups_create(&found, overlay->nodes, fresh.labels, fresh.count, error);
    for (size_t i = 0; ok && i < overlaps.count; i++) {
        const Overlap *overlap = &overlaps.items[i];
        if (overlap->now->mass >=
            SAME * fmax(step->groups.of[overlap->first].mass, found.of[overlap->second].mass))
            step->movable[overlap->first] = false;
    }
    overlaps_free(&overlaps);
    groups_free(&found);
    return ok;
}

bool recenter_labels(const Overlay *overlay, Labelling fresh, Labelling *current, Task *task) {
    const Model *model = overlay->model;
    Error *error = &task->error;
    size_t nodes = overlay->placed.rows;
    LloydStep before = {0}, now = {0};
    double slack = SLACK_MIN;
    bool ok = step_plan(&before, overlay->landmarks,
                        (Labelling){model->landmarks.labels, model->clusters}, task) &&
              widen_slack(&before, model->landmarks.points.rows, STRAYING, &slack, error) &&
              step_plan(&now, overlay->nodes, *current, task) &&
              pin_confirmed(&now, overlay, fresh, error) &&
              widen_slack(&now, nodes, MOVED_MAX, &slack, error);
    /* A node with no remoteness at all is one of the landmarks. */
    for (size_t node = 0; ok && node < nodes; node++)
        if (overlay->placed.remoteness[node] > 0 && overshoot(&now, node) > slack)
            current->labels[node] = now.nearest[node];
    step_free(&before);
    step_free(&now);
    return ok && labelling_compact(current, nodes, error);
}
