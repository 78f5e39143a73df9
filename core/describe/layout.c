#include "core/describe/layout.h"

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/select.h"
#include "core/describe/landmarks.h"
#include "core/learn/neighbor_table.h"

enum { LANDMARKS_MAX = 5000, LANDMARKS_MIN = 1000, LANDMARKS_PER_GROUP_MIN = 8 };
enum { GUIDES = 4, BATCH_VALUES = 1 << 20 };

/* The multiplications that placing all rows may take. */
static const double PLACING_WORK = 2e10;

/* Rows that share their guides are spread this far, about the gap between landmarks. */
static const double SCATTER = 0.1;

static size_t landmark_count(const Clustering *clustering, size_t cols) {
    double work_per_landmark = 0;
    for (size_t i = 0; i < clustering->clusters; i++)
        work_per_landmark += pow((double)clustering->sizes[i], 2) / (double)clustering->rows;
    work_per_landmark = (work_per_landmark + 1) * (double)size_max(cols, 1);
    double affordable = fmin(fmax(PLACING_WORK / work_per_landmark, LANDMARKS_MIN), LANDMARKS_MAX);
    return size_max((size_t)affordable, LANDMARKS_PER_GROUP_MIN * group_count(clustering));
}

static bool choose_landmarks(MapLandmarks *landmarks, const Dataset *values, Task *task) {
    const Clustering *clustering = landmarks->clustering;
    Error *error = &task->error;
    RowSample sample = {0};
    bool ok = rows_sample(clustering, landmark_count(clustering, values->cols), &sample, error) &&
              rows_group(clustering, &sample, &landmarks->groups, error) &&
              NEW(landmarks->rows, sample.count, error) &&
              NEW(landmarks->places, sample.count, error);
    for (size_t i = 0; ok && i < sample.count; i++)
        landmarks->rows[i] = sample.rows[landmarks->groups.order[i]];
    free(sample.rows);
    return ok && points_of_rows(clustering, values, landmarks->rows, sample.count,
                                &landmarks->points, task);
}

/* The landmarks of one group, which guide its other rows. */
typedef struct {
    Matrix points;
    const uint32_t *rows;
    const Place *places;
    size_t k;
    NeighborIndex *index;
} Guides;

static Place place_row(const Guides *guides, uint32_t row, const uint32_t *nearest) {
    const uint32_t *own =
        bsearch(&row, guides->rows, guides->points.rows, sizeof row, compare_uint32);
    if (own)
        return guides->places[own - guides->rows];
    /* A guide far from the first counts little, or the row would land in the void between them. */
    Random random = {row};
    Place first = guides->places[nearest[0]], place = first;
    float total = 0;
    for (size_t i = 0; i < guides->k; i++) {
        Place guide = guides->places[nearest[i]];
        float weight = (0.1F + (float)random_uniform(&random)) /
                       ((float)(i + 1) * (1 + place_gap_squared(first, guide)));
        total += weight;
        place_approach(&place, guide, weight / total);
    }
    place.x += (float)(SCATTER * random_normal(&random));
    place.y += (float)(SCATTER * random_normal(&random));
    return place;
}

typedef struct {
    const MapLandmarks *landmarks;
    const Dataset *values;
    const RowSample *wanted;
    Place *places;
} Placing;

static bool place_batch(const Placing *placing, const Guides *guides, const uint32_t *positions,
                        size_t count, Task *task) {
    Matrix points = {0};
    NeighborTable nearest = {0};
    uint32_t *rows;
    if (!NEW(rows, count, &task->error))
        return false;
    for (size_t i = 0; i < count; i++)
        rows[i] = placing->wanted->rows[positions[i]];
    bool ok = points_of_rows(placing->landmarks->clustering, placing->values, rows, count, &points,
                             task) &&
              neighbor_table_find(guides->index, &points, guides->k, &nearest, task);
    if (ok) {
#pragma omp parallel for num_threads(task_threads(task, count * 100))
        for (size_t i = 0; i < count; i++)
            placing->places[positions[i]] =
                place_row(guides, rows[i], nearest.rows + i * nearest.k);
    }
    matrix_free(&points);
    free(rows);
    neighbor_table_free(&nearest);
    return ok && task_check(task);
}

static bool place_group(const Placing *placing, const Grouping *grouping, size_t group,
                        Task *task) {
    const MapLandmarks *landmarks = placing->landmarks;
    size_t first = landmarks->groups.starts[group],
           count = grouping_size(&landmarks->groups, group);
    if (grouping_size(grouping, group) == 0)
        return true;
    Guides guides = {
        .points = {count, landmarks->points.cols, matrix_row(&landmarks->points, first)},
        .rows = landmarks->rows + first,
        .places = landmarks->places + first,
        .k = size_min(GUIDES, count),
    };
    guides.index = neighbor_index_create(&guides.points, task);
    if (!guides.index)
        return false;
    bool ok = true;
    size_t batch = BATCH_VALUES / landmarks->points.cols + 1, end = grouping->starts[group + 1];
    for (size_t from = grouping->starts[group]; ok && from < end; from += batch)
        ok = place_batch(placing, &guides, grouping->order + from, size_min(batch, end - from),
                         task);
    neighbor_index_free(guides.index);
    return ok;
}

bool layout_rows(const Clustering *clustering, const Dataset *values, const RowSample *wanted,
                 Place *places, Task *task) {
    MapLandmarks landmarks = {.clustering = clustering};
    Placing placing = {&landmarks, values, wanted, places};
    Grouping grouping = {0};
    bool ok = choose_landmarks(&landmarks, values, task) && landmarks_start(&landmarks, task) &&
              landmarks_refine(&landmarks, task) &&
              rows_group(clustering, wanted, &grouping, &task->error);
    for (size_t group = 0; ok && group < group_count(clustering); group++)
        ok = place_group(&placing, &grouping, group, task);
    grouping_free(&grouping);
    grouping_free(&landmarks.groups);
    matrix_free(&landmarks.points);
    free(landmarks.rows);
    free(landmarks.places);
    return ok;
}
