#include "core/space/order.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/space/columns.h"

enum { PARTS = 16, SLICES = 256, BUCKET_POINTS = 4, INSERTION_MAX = 32 };

/* The box is cut into cells so wide that rounding hardly ever carries a point over a wall. The
 * walls are offset by an odd amount, so that round values do not lie on them. */
static const double CELLS = 0x1p16, WALL_OFFSET = M_1_PI;

static uint32_t hash_cell(const double *point, const double *lowest, const double *per_unit,
                          size_t cols) {
    uint64_t hash = 0;
    for (size_t col = 0, varying = 0; col < cols; col++) {
        if (per_unit[col] == 0)
            continue;
        double place = (point[col] - lowest[col]) * per_unit[col] + WALL_OFFSET;
        hash += mix_bits((uint64_t)(int64_t)place + ((uint64_t)++varying << 32));
    }
    return (uint32_t)(mix_bits(hash) >> 32);
}

static bool hash_points(const Matrix *points, uint32_t *hashes, Task *task) {
    size_t cols = points->cols;
    double *lowest = NULL, *per_unit = NULL;
    bool ok = NEW(lowest, cols, &task->error) && NEW(per_unit, cols, &task->error) &&
              columns_range(points, lowest, per_unit, task);
    if (ok) {
        for (size_t col = 0; col < cols; col++) {
            double cells_per_unit = CELLS / (per_unit[col] - lowest[col]);
            per_unit[col] = isfinite(cells_per_unit) ? cells_per_unit : 0;
        }
#pragma omp parallel for num_threads(task_threads(task, size_product(points->rows, cols)))
        for (size_t row = 0; row < points->rows; row++)
            hashes[row] = hash_cell(matrix_row(points, row), lowest, per_unit, cols);
    }
    free(lowest);
    free(per_unit);
    return ok;
}

/* Points that share a hash, as those of one cell do, go by their values. */
static inline bool comes_after(const Matrix *points, uint64_t a, uint64_t b) {
    if (a >> 32 != b >> 32)
        return a > b;
    const double *own = matrix_row(points, (uint32_t)a), *other = matrix_row(points, (uint32_t)b);
    for (size_t col = 0; col < points->cols; col++)
        if (own[col] != other[col])
            return own[col] > other[col];
    return a > b;
}

static int by_key(const void *left, const void *right, void *points) {
    uint64_t a = *(const uint64_t *)left, b = *(const uint64_t *)right;
    return comes_after(points, a, b) ? 1 : -(a != b);
}

static void sort_bucket(const Matrix *points, uint64_t *keys, size_t count) {
    if (count > INSERTION_MAX) {
        qsort_r(keys, count, sizeof *keys, by_key, (void *)points);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint64_t key = keys[i];
        size_t place = i;
        for (; place > 0 && comes_after(points, keys[place - 1], key); place--)
            keys[place] = keys[place - 1];
        keys[place] = key;
    }
}

static size_t bucket_of(uint32_t hash, size_t buckets) {
    return (size_t)((uint64_t)hash * buckets >> 32);
}

/* Deals the points, as a hash above a number, into SLICES runs by the top of their hashes. */
static void deal(const uint32_t *hashes, size_t count, uint32_t next[PARTS][SLICES], uint64_t *keys,
                 const Task *task) {
#pragma omp parallel num_threads(task_threads(task, count))
    {
#pragma omp for
        for (size_t part = 0; part < PARTS; part++)
            for (size_t i = count * part / PARTS; i < count * (part + 1) / PARTS; i++)
                next[part][bucket_of(hashes[i], SLICES)]++;
#pragma omp single
        for (uint32_t i = 0, start = 0; i < SLICES * PARTS; i++) {
            uint32_t held = next[i % PARTS][i / PARTS];
            next[i % PARTS][i / PARTS] = start;
            start += held;
        }
#pragma omp for
        for (size_t part = 0; part < PARTS; part++)
            for (size_t i = count * part / PARTS; i < count * (part + 1) / PARTS; i++)
                keys[next[part][bucket_of(hashes[i], SLICES)]++] = (uint64_t)hashes[i] << 32 | i;
    }
}

/* A slice fits the cache. Its hashes are even, so a counting sort leaves only tiny buckets.
 * `order` holds the counts until it takes the result. */
static void sort_slice(const Matrix *points, const uint64_t *keys, size_t count, uint64_t *sorted,
                       uint32_t *order) {
    size_t buckets = (count + BUCKET_POINTS - 1) / BUCKET_POINTS;
    uint32_t *next = memset(order, 0, buckets * sizeof *order);
    for (size_t i = 0; i < count; i++)
        next[bucket_of((uint32_t)(keys[i] >> 32) * SLICES, buckets)]++;
    for (uint32_t bucket = 0, start = 0; bucket < buckets; bucket++) {
        start += next[bucket];
        next[bucket] = start - next[bucket];
    }
    for (size_t i = 0; i < count; i++)
        sorted[next[bucket_of((uint32_t)(keys[i] >> 32) * SLICES, buckets)]++] = keys[i];
    for (size_t bucket = 0, start = 0; bucket < buckets; start = next[bucket++])
        sort_bucket(points, sorted + start, next[bucket] - start);
    for (size_t i = 0; i < count; i++)
        order[i] = (uint32_t)sorted[i];
}

bool order_by_value(const Matrix *points, uint32_t *order, Task *task) {
    size_t count = points->rows;
    uint32_t next[PARTS][SLICES] = {0};
    uint64_t *keys = NULL, *sorted = NULL;
    bool ok = NEW(keys, count, &task->error) && NEW(sorted, count, &task->error) &&
              hash_points(points, order, task);
    if (ok) {
        deal(order, count, next, keys, task);
        const uint32_t *ends = next[PARTS - 1];
#pragma omp parallel for num_threads(task_threads(task, count))
        for (size_t slice = 0; slice < SLICES; slice++) {
            size_t first = slice ? ends[slice - 1] : 0;
            sort_slice(points, keys + first, ends[slice] - first, sorted + first, order + first);
        }
    }
    free(keys);
    free(sorted);
    return ok && task_check(task);
}
