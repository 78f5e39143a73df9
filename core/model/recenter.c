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
enum { STEPS_MAX = 10 };

/* One step of Lloyd's algorithm, not yet taken. A zeroed one may be freed. */
typedef struct {
    Groups groups;
    int32_t *nearest; /* a point: the cluster with the nearest centre */
} LloydStep;

static void step_free(LloydStep *step) {
    groups_free(&step->groups);
    free(step->nearest);
    *step = (LloydStep){0};
}

static bool step_plan(LloydStep *step, Cloud cloud, Labelling clusters, Task *task) {
    step_free(step);
    return groups_create(&step->groups, cloud, clusters.labels, clusters.count, &task->error) &&
           NEW(step->nearest, cloud.points->rows, &task->error) &&
           kmeans_assign(cloud.points, &step->groups.centers, step->nearest, task);
}

/* How far a point lies past the middle between its own centre and the nearest, as a share of the
 * distance between the two. 0 unless both clusters are movable. */
static double overshoot(const LloydStep *step, const bool *movable, int32_t label, size_t point) {
    const Group *own = &step->groups.of[label], *nearest = &step->groups.of[step->nearest[point]];
    if (own == nearest || !movable[label] || !movable[step->nearest[point]])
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

static void mark_compact(const LloydStep *step, bool *movable) {
    for (size_t cluster = 0; cluster < step->groups.centers.rows; cluster++) {
        const Group *group = &step->groups.of[cluster];
        double near = 0;
        for (size_t i = 0; i < group->count; i++)
            if (step->nearest[group->members[i]] == (int32_t)cluster)
                near += cloud_mass(group->cloud, group->members[i]);
        movable[cluster] = near >= COMPACT * group->mass;
    }
}

static bool find_slack(const Overlay *overlay, double *slack, Task *task) {
    Labelling earlier = {overlay->model->landmarks.labels, overlay->model->clusters};
    size_t count = overlay->landmarks.points->rows;
    LloydStep step = {0};
    bool *movable = NULL;
    double *overshoots = NULL;
    bool ok = NEW(movable, earlier.count, &task->error) && NEW(overshoots, count, &task->error) &&
              step_plan(&step, overlay->landmarks, earlier, task);
    if (ok) {
        mark_compact(&step, movable);
        for (size_t i = 0; i < count; i++)
            overshoots[i] = overshoot(&step, movable, earlier.labels[i], i);
        size_t rank = (size_t)((1 - STRAYING) * (double)(count - 1));
        *slack = fmax(select_rank(overshoots, count, rank), SLACK_MIN);
    }
    step_free(&step);
    free(movable);
    free(overshoots);
    return ok;
}

static bool pin_confirmed(const Overlay *overlay, const Groups *own, Labelling current,
                          Labelling fresh, bool *movable, Error *error) {
    Overlaps overlaps = {0};
    Groups found = {0};
    bool ok = overlaps_find(&overlaps, overlay, current, fresh, error) &&
              groups_create(&found, overlay->nodes, fresh.labels, fresh.count, error);
    for (size_t i = 0; ok && i < overlaps.count; i++) {
        const Overlap *overlap = &overlaps.items[i];
        if (overlap->now->mass >=
            SAME * fmax(own->of[overlap->first].mass, found.of[overlap->second].mass))
            movable[overlap->first] = false;
    }
    overlaps_free(&overlaps);
    groups_free(&found);
    return ok;
}

/* Tells whether any node moved. A node with no remoteness at all is one of the landmarks. */
static bool step_take(const Overlay *overlay, const LloydStep *step, const bool *movable,
                      double slack, int32_t *labels) {
    bool has_moved = false;
    for (size_t node = 0; node < overlay->placed.rows; node++)
        if (overlay->placed.remoteness[node] > 0 &&
            overshoot(step, movable, labels[node], node) > slack) {
            labels[node] = step->nearest[node];
            has_moved = true;
        }
    return has_moved;
}

bool recenter_labels(const Overlay *overlay, Labelling fresh, Labelling *current, Task *task) {
    LloydStep step = {0};
    bool *movable = NULL;
    double slack = 0;
    bool ok = find_slack(overlay, &slack, task) && NEW(movable, current->count, &task->error) &&
              step_plan(&step, overlay->nodes, *current, task);
    if (ok)
        mark_compact(&step, movable);
    ok = ok && pin_confirmed(overlay, &step.groups, *current, fresh, movable, &task->error);
    for (size_t steps = 0;
         ok && steps < STEPS_MAX && step_take(overlay, &step, movable, slack, current->labels);
         steps++)
        ok = step_plan(&step, overlay->nodes, *current, task);
    step_free(&step);
    free(movable);
    return ok && labelling_compact(current, overlay->placed.rows, &task->error);
}
