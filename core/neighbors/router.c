/* Building the router. router_search.c asks it. */
#include "core/neighbors/router.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/select.h"

enum {
    TRAINING_POINTS = 32 * ROUTER_FANOUT,
    TRAINING_ROUNDS = 3,
    DEPTH_MAX = 128, /* which only points spread over all the scales of a float could reach */
    FAN_ALIGNMENT = LANES * sizeof(float),
};

typedef struct {
    double *values;
    size_t count;
} Ratios;

typedef struct {
    const Matrix *points;
    const Kernels *kernels;
    Task *task;
    uint32_t *spare;
    uint8_t *child_of;
    float *shifted;
    Matrix sums;
    Ratios *ratios;
} Builder;

static double median_of_three(double a, double b, double c) {
    return fmax(fmin(a, b), fmin(fmax(a, b), c));
}

/* An empty fork with room for `room` points, around an origin that one outlier does not move. */
static Fork *fork_create(const Builder *builder, const uint32_t *rows, size_t count, size_t room) {
    const Matrix *points = builder->points;
    size_t cols = points->cols, fans = (room + LANES - 1) / LANES, floats = fans * LANES * cols;
    Fork *fork =
        allocate(1, sizeof *fork + cols * sizeof(double) + FAN_ALIGNMENT + floats * sizeof(float),
                 &builder->task->error);
    if (!fork)
        return NULL;
    double *origin = (double *)(fork + 1);
    char *end = (char *)(origin + cols);
    float *values = (float *)(end + (FAN_ALIGNMENT - (uintptr_t)end % FAN_ALIGNMENT));
    *fork = (Fork){.fans = {fans, cols, origin, values}};
    for (size_t col = 0; col < cols; col++)
        origin[col] = median_of_three(matrix_row(points, rows[0])[col],
                                      matrix_row(points, rows[count / 2])[col],
                                      matrix_row(points, rows[count - 1])[col]);
    for (size_t i = 0; i < floats; i++)
        values[i] = INFINITY;
    return fork;
}

static void fork_free(Fork *fork) {
    for (size_t i = 0; fork && !fork->leaf && i < fork->count; i++)
        fork_free(fork->children[i]);
    free(fork);
}

static float *lane_of(const Fork *fork, size_t place) {
    return fork->fans.values + place / LANES * LANES * fork->fans.cols + place % LANES;
}

static void set_point(Fork *fork, size_t place, const double *point) {
    float *lane = lane_of(fork, place);
    for (size_t col = 0; col < fork->fans.cols; col++)
        lane[col * LANES] = (float)(point[col] - fork->fans.origin[col]);
}

static size_t measure_row(const Builder *builder, const Fork *fork, size_t row, float *squares) {
    return builder->kernels->measure(&fork->fans, matrix_row(builder->points, row),
                                     builder->shifted, squares);
}

/* Also notes how far each point's own spacing is from that. */
static float find_spacing(const Builder *builder, const Fork *leaf) {
    double *firsts = builder->ratios->values + builder->ratios->count;
    float squares[ROUTER_LEAF];
    if (leaf->count < 3)
        return 0;
    for (size_t i = 0; i < leaf->count; i++) {
        measure_row(builder, leaf, leaf->rows[i], squares);
        squares[i] = INFINITY;
        float first = FLT_MAX;
        for (size_t j = 0; j < leaf->count; j++)
            first = squares[j] < first ? squares[j] : first;
        firsts[i] = first + FLT_MIN;
    }
    double median = select_rank(firsts, leaf->count, (leaf->count - 1) / 2);
    for (size_t i = 0; i < leaf->count; i++)
        firsts[i] /= median;
    builder->ratios->count += leaf->count;
    return (float)median;
}

/* Spacings vary much in few dimensions and little in many. Their logarithms are taken as normal,
 * with a deviation from a quantile that points in a wrong leaf do not move. */
static float find_tolerance(Ratios *ratios) {
    static const double ONE_DEVIATION = 0.84, DEVIATIONS = 2.5, TOLERANCE_MAX = 9;
    if (ratios->count == 0)
        return 1;
    size_t rank = (size_t)(ONE_DEVIATION * (double)ratios->count);
    return (float)fmin(pow(select_rank(ratios->values, ratios->count, rank), DEVIATIONS),
                       TOLERANCE_MAX);
}

static Fork *build_leaf(const Builder *builder, const uint32_t *rows, size_t count) {
    Fork *leaf = fork_create(builder, rows, count, count);
    if (!leaf)
        return NULL;
    leaf->leaf = true;
    leaf->count = count;
    memcpy(leaf->rows, rows, count * sizeof *rows);
    for (size_t i = 0; i < count; i++)
        set_point(leaf, i, matrix_row(builder->points, rows[i]));
    leaf->spacing = find_spacing(builder, leaf);
    return leaf;
}

/* Evenly spaced points, and the one farthest from the first, so that two differ if any do. */
static void seed_centers(const Builder *builder, Fork *fork, const uint32_t *rows, size_t count) {
    float squares[ROUTER_LEAF], largest = 0;
    size_t farthest = 0;
    for (size_t i = 0; i + 1 < fork->count; i++)
        set_point(fork, i, matrix_row(builder->points, rows[i * count / fork->count]));
    Fans first = fork->fans;
    first.count = 1;
    for (size_t i = 0; i < count; i++) {
        builder->kernels->measure(&first, matrix_row(builder->points, rows[i]), builder->shifted,
                                  squares);
        farthest = squares[0] > largest ? i : farthest;
        largest = fmaxf(squares[0], largest);
    }
    set_point(fork, fork->count - 1, matrix_row(builder->points, rows[farthest]));
}

/* One round of Lloyd's algorithm, on a sample. */
static void move_centers(const Builder *builder, Fork *fork, const uint32_t *rows, size_t count) {
    size_t sizes[ROUTER_FANOUT] = {0}, cols = fork->fans.cols;
    size_t sample = size_min(count, TRAINING_POINTS);
    float squares[ROUTER_LEAF];
    memset(builder->sums.values, 0, fork->count * cols * sizeof(double));
    for (size_t i = 0; i < sample; i++) {
        size_t child = measure_row(builder, fork, rows[i * count / sample], squares);
        double *sum = matrix_row(&builder->sums, child);
        sizes[child]++;
        for (size_t col = 0; col < cols; col++)
            sum[col] += builder->shifted[col];
    }
    for (size_t child = 0; child < fork->count; child++)
        for (size_t col = 0; sizes[child] && col < cols; col++)
            lane_of(fork, child)[col * LANES] =
                (float)(matrix_row(&builder->sums, child)[col] / (double)sizes[child]);
}

/* Groups the rows by their nearest centres, drops the centres that get none, and fills the sizes of
 * the rest. */
static void deal_rows(const Builder *builder, Fork *fork, uint32_t *rows, size_t count,
                      size_t *sizes) {
    size_t starts[ROUTER_FANOUT], kept = 0;
    float squares[ROUTER_LEAF];
    memset(sizes, 0, ROUTER_FANOUT * sizeof *sizes);
    for (size_t i = 0; i < count; i++)
        sizes[builder->child_of[i] = measure_row(builder, fork, rows[i], squares)]++;
    for (size_t child = 0, start = 0; child < fork->count; child++) {
        starts[child] = start;
        start += sizes[child];
        for (size_t col = 0; col < fork->fans.cols; col++) {
            float value = lane_of(fork, child)[col * LANES];
            lane_of(fork, child)[col * LANES] = INFINITY;
            lane_of(fork, kept)[col * LANES] = sizes[child] ? value : INFINITY;
        }
        sizes[kept] = sizes[child];
        kept += sizes[child] > 0;
    }
    fork->count = kept;
    for (size_t i = 0; i < count; i++)
        builder->spare[starts[builder->child_of[i]]++] = rows[i];
    memcpy(rows, builder->spare, count * sizeof *rows);
}

/* Points that cannot be parted are equal in single precision, so one leaf stands for them all. */
static Fork *build_fork(const Builder *builder, uint32_t *rows, size_t count, size_t depth) {
    if (count <= ROUTER_LEAF || depth == DEPTH_MAX)
        return build_leaf(builder, rows, size_min(count, ROUTER_LEAF));
    size_t sizes[ROUTER_FANOUT], children = size_min(count / LANES, ROUTER_FANOUT);
    Fork *fork = task_check(builder->task) ? fork_create(builder, rows, count, children) : NULL;
    if (!fork)
        return NULL;
    fork->count = children;
    seed_centers(builder, fork, rows, count);
    for (size_t round = 0; round < TRAINING_ROUNDS; round++)
        move_centers(builder, fork, rows, count);
    deal_rows(builder, fork, rows, count, sizes);
    for (size_t child = 0; child < fork->count; rows += sizes[child++]) {
        fork->children[child] =
            build_fork(builder, rows, sizes[child], fork->count > 1 ? depth + 1 : DEPTH_MAX);
        if (!fork->children[child]) {
            fork_free(fork);
            return NULL;
        }
    }
    return fork;
}

bool router_build(const Matrix *points, const uint32_t *rows, size_t count, Router *router,
                  Task *task) {
    Error *error = &task->error;
    Ratios ratios = {0};
    Builder builder = {points, kernels_fastest(), task, .ratios = &ratios};
    uint32_t *order = NULL;
    *router = (Router){.cols = points->cols, .kernels = builder.kernels};
    bool ok = NEW(order, count, error) && NEW(ratios.values, count, error) &&
              NEW(builder.spare, count, error) && NEW(builder.child_of, count, error) &&
              NEW(builder.shifted, points->cols, error) &&
              matrix_reserve(&builder.sums, ROUTER_FANOUT, points->cols, error);
    for (size_t i = 0; ok && i < count; i++)
        order[i] = rows ? rows[i] : i;
    router->root = ok ? build_fork(&builder, order, count, 0) : NULL;
    router->tolerance = find_tolerance(&ratios);
    free(ratios.values);
    free(order);
    free(builder.spare);
    free(builder.child_of);
    free(builder.shifted);
    matrix_free(&builder.sums);
    return router->root != NULL;
}

void router_free(Router *router) {
    fork_free(router->root);
    *router = (Router){0};
}

size_t router_memory(size_t rows, size_t cols) {
    return (rows + ROUTER_LEAF) * (2 * cols * sizeof(float) + 4 * sizeof(Fork) / ROUTER_LEAF);
}
