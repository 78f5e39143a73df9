#include "core/space/reduce_locate.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/space/reduce_borders.h"

struct Locator {
    Router router;
    const int32_t *labels;
    Borders borders;
    Router *members; /* a cluster: its own nodes, if it is someone's rival */
};

static bool route_members(const Matrix *points, Locator *locator, Task *task) {
    const Borders *borders = &locator->borders;
    uint32_t *nodes = NULL;
    bool ok = NEW_ZEROED(locator->members, borders->clusters, &task->error) &&
              NEW(nodes, points->rows, &task->error);
    for (size_t i = 0; ok && i < borders->starts[borders->clusters]; i++) {
        size_t cluster = borders->rivals[i], count = 0;
        if (locator->members[cluster].root)
            continue;
        for (size_t node = 0; node < points->rows; node++)
            if ((size_t)locator->labels[node] == cluster)
                nodes[count++] = node;
        ok = router_build(points, nodes, count, &locator->members[cluster], task);
    }
    free(nodes);
    return ok;
}

Locator *locator_create(const Matrix *points, const int32_t *labels, size_t clusters,
                        const double *masses, Task *task) {
    Locator *locator;
    bool ok = NEW_ZEROED(locator, 1, &task->error) &&
              router_build(points, NULL, points->rows, &locator->router, task);
    if (ok && labels && clusters > 1) {
        locator->labels = labels;
        ok = borders_fit(points, labels, clusters, masses, &locator->router, &locator->borders,
                         task) &&
             route_members(points, locator, task);
    }
    if (ok)
        return locator;
    locator_free(locator);
    return NULL;
}

void locator_free(Locator *locator) {
    if (!locator)
        return;
    for (size_t cluster = 0; locator->members && cluster < locator->borders.clusters; cluster++)
        router_free(&locator->members[cluster]);
    free(locator->members);
    borders_free(&locator->borders);
    router_free(&locator->router);
    free(locator);
}

size_t locator_memory(size_t nodes, size_t cols) {
    return 2 * router_memory(nodes, cols) + nodes * sizeof(NearRows);
}

bool locator_has_borders(const Locator *locator) {
    return locator->borders.touching;
}

/* A point that equals its node keeps it, so that no node is left without rows. */
static bool cross_borders(const Locator *locator, const Matrix *points, uint32_t *nodes,
                          float *squares, Error *error) {
    int32_t *labels = NULL;
    float *shifted = NULL;
    bool ok = NEW(labels, points->rows, error) && NEW(shifted, points->cols, error);
    for (size_t i = 0; ok && i < points->rows; i++)
        labels[i] = locator->labels[nodes[i]];
    ok = ok && borders_decide(&locator->borders, points, labels, error);
    for (size_t i = 0; ok && i < points->rows; i++)
        if (labels[i] != locator->labels[nodes[i]] && squares[i] > 0)
            nodes[i] = router_descend(&locator->members[labels[i]], matrix_row(points, i), shifted,
                                      &squares[i]);
    free(labels);
    free(shifted);
    return ok;
}

typedef struct {
    const Locator *locator;
    const Rows *rows;
    uint32_t *nodes;
    float *distances;
} Request;

static bool locate_block(void *context, size_t first, const Matrix *points, Task *task) {
    const Request *request = context;
    const Locator *locator = request->locator;
    Error *error = &task->error;
    uint32_t *nodes = NULL;
    float *squares = NULL;
    bool ok = NEW(nodes, points->rows, error) && NEW(squares, points->rows, error) &&
              router_find(&locator->router, points, nodes, squares, error) &&
              (!locator->borders.touching || cross_borders(locator, points, nodes, squares, error));
    for (size_t i = 0; ok && i < points->rows; i++) {
        size_t row = rows_at(request->rows, first + i);
        request->nodes[row] = nodes[i];
        if (request->distances)
            request->distances[row] = sqrtf(squares[i]);
    }
    free(nodes);
    free(squares);
    return ok;
}

bool locator_find(const Locator *locator, const Space *space, const Dataset *data, uint32_t *nodes,
                  float *distances, Task *task) {
    Rows rows = {space, data, NULL, data->rows};
    return rows_for_blocks(&rows, locate_block, &(Request){locator, &rows, nodes, distances}, task);
}

bool rows_route(const Rows *rows, const Router *router, uint32_t *nodes, float *distances,
                Task *task) {
    Locator plain = {.router = *router};
    return rows_for_blocks(rows, locate_block, &(Request){&plain, rows, nodes, distances}, task);
}
