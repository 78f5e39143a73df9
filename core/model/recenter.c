#include "core/model/recenter.h"

#include <math.h>

#include "core/partition/kmeans.h"

/* Borders move once a step would add this share to the variance explained, and go on until a step
 * adds a quarter of it. */
static const double WORTHWHILE = 0.01;
/* What a step would have added to the earlier fit was its method's choice, and is no reason. */
static const double OVER_EARLIER = 1.1;
/* The share of its mass that a compact cluster has nearest to its own centre, and that two clusters
 * have in common if they are the same. */
static const double COMPACT = 0.75, SAME = 0.9;
enum { STEPS_MAX = 30 };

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

static double squares_saved(const double *point, const double *from, const double *to,
                            size_t cols) {
    double saved = 0;
    for (size_t col = 0; col < cols; col++)
        saved += (to[col] - from[col]) * (2 * point[col] - from[col] - to[col]);
    return saved;
}

static double squares_between(const Groups *groups) {
    double sum = 0, mass = 0;
    for (const Group *a = groups->of; a < groups->of + groups->centers.rows; a++) {
        mass += a->mass;
        for (const Group *b = groups->of; b < a; b++)
            sum += a->mass * b->mass * pow(group_distance(a, b), 2);
    }
    return sum / mass;
}

/* The share that it would add to the variance explained, moving only between `movable` clusters. */
static double step_gain(const LloydStep *step, const bool *movable) {
    const Group *groups = step->groups.of;
    double saved = 0;
    for (size_t from = 0; from < step->groups.centers.rows; from++)
        for (size_t i = 0; movable[from] && i < groups[from].count; i++) {
            Cloud cloud = groups[from].cloud;
            uint32_t point = groups[from].members[i];
            if (movable[step->nearest[point]])
                saved += cloud_mass(cloud, point) *
                         squares_saved(matrix_row(cloud.points, point), groups[from].center,
                                       groups[step->nearest[point]].center, cloud.points->cols);
        }
    return saved > 0 ? saved / squares_between(&step->groups) : 0;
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

static bool find_earlier_gain(const Overlay *overlay, double *gain, Task *task) {
    Labelling earlier = {overlay->model->landmarks.labels, overlay->model->clusters};
    LloydStep step = {0};
    bool *movable = NULL;
    bool ok = NEW(movable, earlier.count, &task->error) &&
              step_plan(&step, overlay->landmarks, earlier, task);
    if (ok) {
        mark_compact(&step, movable);
        *gain = step_gain(&step, movable);
    }
    step_free(&step);
    free(movable);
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

/* A cluster that would lose all its nodes keeps them. */
static void step_take(const LloydStep *step, const bool *movable, int32_t *labels) {
    for (size_t from = 0; from < step->groups.centers.rows; from++) {
        const Group *group = &step->groups.of[from];
        bool has_stayer = false;
        for (size_t i = 0; i < group->count; i++)
            has_stayer |= step->nearest[group->members[i]] == (int32_t)from;
        for (size_t i = 0; movable[from] && has_stayer && i < group->count; i++)
            if (movable[step->nearest[group->members[i]]])
                labels[group->members[i]] = step->nearest[group->members[i]];
    }
}

bool recenter_labels(const Overlay *overlay, Labelling fresh, Labelling *current, Task *task) {
    LloydStep step = {0};
    bool *movable = NULL;
    double earlier = 0;
    bool ok = find_earlier_gain(overlay, &earlier, task) &&
              NEW(movable, current->count, &task->error) &&
              step_plan(&step, overlay->nodes, *current, task);
    if (ok)
        mark_compact(&step, movable);
    ok = ok && pin_confirmed(overlay, &step.groups, *current, fresh, movable, &task->error);
    double needed = fmax(WORTHWHILE, OVER_EARLIER * earlier);
    for (size_t steps = 0; ok && steps < STEPS_MAX && step_gain(&step, movable) > needed; steps++) {
        step_take(&step, movable, current->labels);
        ok = step_plan(&step, overlay->nodes, *current, task);
        needed = WORTHWHILE / 4;
    }
    step_free(&step);
    free(movable);
    return ok;
}
