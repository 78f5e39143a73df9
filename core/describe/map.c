#include "core/describe/map.h"

#include "core/base/axes.h"
#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/select.h"
#include "core/describe/tsne.h"
#include "core/learn/neighbor_table.h"
#include "core/space/reduce_locate.h"
#include "core/space/reduce_sample.h"

enum { LANDMARKS_MAX = 10000, LANDMARKS_MIN = 4000, GRAPH_NODES_MAX = 20000 };
enum { NEIGHBORS = 20, GUIDES = 3, HOPS = 3, BATCH_CELLS = 1 << 21 };

/* The multiplications that finding the landmarks' neighbours may take. */
static const double SEARCH_WORK = 1e10;

/* A landmark's r-th neighbour, from 0, pulls by 1 / (r + this). */
static const float RANK_OFFSET = 2;

/* Rows that share their guides are spread this far, about half the gap between landmarks. */
static const double SCATTER = 0.15;

typedef struct {
    const Clustering *clustering;
    const Dataset *values;
    uint32_t *rows;
    Matrix points;
    Graph neighbors; /* nearest first */
    Place *places;
} Atlas;

static bool draw_landmarks(Atlas *atlas, Task *task) {
    const Clustering *clustering = atlas->clustering;
    size_t cols = size_max(clustering->points.cols, 1), count = 0;
    size_t limit =
        (size_t)fmin(fmax(sqrt(SEARCH_WORK / (double)cols), LANDMARKS_MIN), LANDMARKS_MAX);
    bool ok;
    if (atlas->values->cols > 0) {
        ok = sample_rows(atlas->values, limit, &atlas->rows, &count, task);
    } else {
        count = size_min(limit, clustering->rows);
        ok = NEW(atlas->rows, count, &task->error);
        for (size_t i = 0; ok && i < count; i++)
            atlas->rows[i] = (uint32_t)(i * clustering->rows / count);
    }
    return ok && NEW(atlas->places, count, &task->error) &&
           points_of_rows(clustering, atlas->values, atlas->rows, count, &atlas->points, task);
}

static bool link_landmarks(Atlas *atlas, Task *task) {
    size_t count = atlas->points.rows, k = size_min(NEIGHBORS, count / 2);
    NeighborTable table = {0};
    Graph *graph = &atlas->neighbors;
    bool ok = graph_create(graph, count, count * k, &task->error) &&
              (k == 0 || neighbor_table_within(&atlas->points, k, &table, task));
    for (size_t entry = 0; ok && entry < count * k; entry++) {
        graph->targets[entry] = table.rows[entry];
        graph->weights[entry] = 1 / ((float)(entry % k) + RANK_OFFSET);
        graph->offsets[entry / k + 1] = entry + 1;
    }
    neighbor_table_free(&table);
    return ok;
}

/* Two principal components, centred and of ordinary size. */
static bool start_places(const Matrix *points, Place *places, Task *task) {
    Matrix projected = {0};
    bool wide = points->cols > 2 && points->rows > 2;
    if (wide && !project_on_main_axes(points, 2, &projected, task)) {
        matrix_free(&projected);
        return false;
    }
    const Matrix *flat = wide ? &projected : points;
    double mean[2] = {0}, largest = 1e-300;
    size_t last = flat->cols > 1;
    for (size_t i = 0; i < flat->rows; i++)
        for (size_t axis = 0; axis <= last; axis++) {
            mean[axis] += matrix_row(flat, i)[axis] / (double)flat->rows;
            largest = fmax(largest, fabs(matrix_row(flat, i)[axis]));
        }
    for (size_t i = 0; i < flat->rows; i++)
        places[i] = (Place){(float)((matrix_row(flat, i)[0] - mean[0]) / largest),
                            last ? (float)((matrix_row(flat, i)[1] - mean[1]) / largest) : 0};
    matrix_free(&projected);
    return true;
}

/* A row's nearest landmarks, the nearest first. */
typedef struct {
    uint32_t landmarks[GUIDES];
    double distances[GUIDES]; /* squared; infinite for a place not taken */
} Guides;

static void offer_guide(Guides *guides, const Atlas *atlas, const double *point,
                        uint32_t landmark) {
    for (size_t i = 0; i < GUIDES; i++)
        if (guides->landmarks[i] == landmark && isfinite(guides->distances[i]))
            return;
    double distance =
        squared_distance(point, matrix_row(&atlas->points, landmark), atlas->points.cols);
    for (size_t i = GUIDES; i-- > 0 && distance < guides->distances[i];) {
        if (i + 1 < GUIDES) {
            guides->landmarks[i + 1] = guides->landmarks[i];
            guides->distances[i + 1] = guides->distances[i];
        }
        guides->landmarks[i] = landmark;
        guides->distances[i] = distance;
    }
}

/* Walks from a near landmark to nearer ones among its neighbours. */
static Guides find_guides(const Atlas *atlas, const double *point, uint32_t near) {
    const Graph *graph = &atlas->neighbors;
    Guides guides = {{near, near, near}, {INFINITY, INFINITY, INFINITY}};
    offer_guide(&guides, atlas, point, near);
    for (size_t hop = 0; hop < HOPS && guides.distances[0] > 0; hop++) {
        for (size_t entry = graph->offsets[near]; entry < graph->offsets[near + 1]; entry++)
            offer_guide(&guides, atlas, point, graph->targets[entry]);
        if (guides.landmarks[0] == near)
            break;
        near = guides.landmarks[0];
    }
    return guides;
}

static Place place_row(const Atlas *atlas, uint32_t row, const double *point, uint32_t near) {
    Guides guides = find_guides(atlas, point, near);
    Place first = atlas->places[guides.landmarks[0]], place = first;
    if (atlas->rows[guides.landmarks[0]] == row)
        return first;
    float total = 1;
    for (size_t i = 1; i < GUIDES && isfinite(guides.distances[i]); i++) {
        /* A guide far from the first counts little, or the row would land in the void between. */
        Place guide = atlas->places[guides.landmarks[i]];
        float weight = (float)(guides.distances[0] / guides.distances[i]) /
                       (1 + place_gap_squared(first, guide) / 4);
        total += weight;
        place_approach(&place, guide, weight / total);
    }
    Random random = {row};
    place.x += (float)(SCATTER * random_normal(&random));
    place.y += (float)(SCATTER * random_normal(&random));
    return place;
}

static bool place_batch(const Atlas *atlas, const Locator *locator, const uint32_t *rows,
                        size_t count, Place *places, Task *task) {
    Matrix points = {0};
    uint32_t *near = NULL;
    bool ok = NEW(near, count, &task->error) &&
              points_of_rows(atlas->clustering, atlas->values, rows, count, &points, task);
    Dataset located = dataset_of(&points);
    ok = ok && locator_find(locator, NULL, &located, near, NULL, task);
    if (ok) {
#pragma omp parallel for num_threads(task_threads(task, count *points.cols *NEIGHBORS))
        for (size_t i = 0; i < count; i++)
            places[i] = place_row(atlas, rows[i], matrix_row(&points, i), near[i]);
    }
    matrix_free(&points);
    free(near);
    return ok && task_check(task);
}

static bool place_others(const Atlas *atlas, const RowSample *wanted, Place *places, Task *task) {
    size_t batch = BATCH_CELLS / size_max(atlas->points.cols, atlas->values->cols) + 1;
    Locator *locator = locator_create(&atlas->points, NULL, 0, NULL, task);
    bool ok = locator != NULL;
    for (size_t first = 0; ok && first < wanted->count; first += batch)
        ok = place_batch(atlas, locator, wanted->rows + first,
                         size_min(batch, wanted->count - first), places + first, task);
    locator_free(locator);
    return ok;
}

/* Where every row is a landmark. */
static void pick_places(const Atlas *atlas, const RowSample *wanted, Place *places) {
    for (size_t i = 0; i < atlas->points.rows; i++) {
        const uint32_t *found =
            bsearch(&atlas->rows[i], wanted->rows, wanted->count, sizeof *found, compare_uint32);
        if (found)
            places[found - wanted->rows] = atlas->places[i];
    }
}

static bool map_points(Atlas *atlas, const RowSample *wanted, Place *places, Task *task) {
    if (!draw_landmarks(atlas, task) || !link_landmarks(atlas, task) ||
        !start_places(&atlas->points, atlas->places, task) ||
        !tsne_run(&atlas->neighbors, atlas->places, task))
        return false;
    if (atlas->points.rows < atlas->clustering->rows)
        return place_others(atlas, wanted, places, task);
    pick_places(atlas, wanted, places);
    return true;
}

/* A user's graph is laid out by its own edges, from its spectral coordinates. */
static bool map_graph(Atlas *atlas, const RowSample *wanted, Place *places, Task *task) {
    const Clustering *clustering = atlas->clustering;
    size_t nodes = clustering->graph.nodes;
    if (!NEW_ZEROED(atlas->rows, nodes, &task->error) || !NEW(atlas->places, nodes, &task->error))
        return false;
    for (size_t row = 0; row < clustering->rows; row++)
        atlas->rows[clustering->node_of_row[row]] = (uint32_t)row;
    bool ok = points_of_rows(clustering, atlas->values, atlas->rows, nodes, &atlas->points, task) &&
              start_places(&atlas->points, atlas->places, task) &&
              tsne_run(&clustering->graph, atlas->places, task);
    for (size_t i = 0; ok && i < wanted->count; i++)
        places[i] = atlas->places[clustering->node_of_row[wanted->rows[i]]];
    return ok;
}

bool map_rows(const Clustering *clustering, const Dataset *values, const RowSample *wanted,
              Place *places, Task *task) {
    Atlas atlas = {.clustering = clustering, .values = values};
    bool graph = values->cols == 0 && clustering->graph.nodes <= GRAPH_NODES_MAX;
    bool ok = (graph ? map_graph : map_points)(&atlas, wanted, places, task);
    free(atlas.rows);
    matrix_free(&atlas.points);
    graph_free(&atlas.neighbors);
    free(atlas.places);
    return ok;
}
