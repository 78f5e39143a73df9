/* Takes rows through a fitted space, a few at a time. */
#include "core/space/space.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"
#include "core/space/coder.h"
#include "core/space/donors.h"

enum {
    BATCH = 4,   /* rows that share each load from the map */
    LANES = 8,   /* more would not fit a register of AVX2, and GCC would keep them in memory */
    PADDING = 8, /* keeps the threads' scratch on cache lines of their own */
};

typedef float MapLanes __attribute__((vector_size(LANES * sizeof(float))));

typedef struct {
    const Space *space;
    const Dataset *data;
    Coder coder;
    size_t paired;  /* the slots, rounded up to pairs */
    Matrix cells;   /* a thread: room for a row's cells, and then for its slots */
    float *singles; /* a thread: the slots of a batch */
} Placing;

/* Single precision holds what is left of any slot, and so do the map's sums. */
VECTORIZED static void narrow_slots(const double *slots, size_t count, float *singles) {
    unsigned large = 0;
    for (size_t slot = 0; slot < count; slot++) {
        singles[slot] = (float)slots[slot];
        large |= !(fabsf(singles[slot]) < (float)COORDINATE_MAX);
    }
    for (size_t slot = 0; large && slot < count; slot++)
        singles[slot] = (float)bounded(slots[slot]);
}

/* Not left to BLAS, whose rounding depends on a row's place in its block. */
VECTORIZED static void map_batch(const Placing *work, const float *singles, size_t rows,
                                 double *points) {
    const Space *space = work->space;
    size_t dimensions = space_dimensions(space), stride = map_stride(dimensions);
    size_t slots = space->book.slots, paired = work->paired;
    for (size_t first = 0; first < dimensions; first += LANES) {
        MapLanes even[BATCH] = {0}, odd[BATCH] = {0}, one, other;
        const float *map = space->map + first;
        for (size_t slot = 0; slot < slots; slot += 2, map += 2 * stride) {
            memcpy(&one, map, sizeof one);
            memcpy(&other, map + (slot + 1 < slots) * stride, sizeof other);
#pragma GCC unroll 4
            for (size_t row = 0; row < BATCH; row++) {
                even[row] += singles[row * paired + slot] * one;
                odd[row] += singles[row * paired + slot + 1] * other;
            }
        }
        float sums[BATCH][LANES];
#pragma GCC unroll 4
        for (size_t row = 0; row < BATCH; row++) {
            one = even[row] + odd[row];
            memcpy(sums[row], &one, sizeof one);
        }
        for (size_t row = 0; row < rows; row++)
            for (size_t lane = 0; lane < size_min(LANES, dimensions - first); lane++)
                points[row * dimensions + first + lane] = sums[row][lane];
    }
}

static const double *find_slots(const Placing *work, size_t row, double *cells) {
    bool coded = work->space->book.cols > 0;
    double *slots = coded ? cells + work->data->cols : cells;
    dataset_read(work->data, row, 1, cells);
    if (coded)
        coder_encode(&work->coder, cells, slots);
    donors_fill(work->space, slots);
    return slots;
}

static void place_batch(const Placing *work, size_t first, size_t rows, double *points) {
    const Space *space = work->space;
    size_t thread = (size_t)omp_get_thread_num(), dimensions = space_dimensions(space);
    float *singles = work->singles + thread * (BATCH * work->paired + PADDING);
    for (size_t i = 0; i < rows; i++) {
        const double *slots = find_slots(work, first + i, matrix_row(&work->cells, thread));
        if (space->map)
            narrow_slots(slots, space->book.slots, singles + i * work->paired);
        else
            transform_row(&space->transform, slots, points + i * dimensions);
    }
    if (!space->map)
        return;
    map_batch(work, singles, rows, points);
    for (double *point = points; point < points + rows * dimensions; point += dimensions)
        transform_row(&space->transform, point, point);
}

bool space_apply(const Space *space, const Dataset *data, size_t first, size_t count,
                 Matrix *points, Task *task) {
    Error *error = &task->error;
    size_t slots = space->book.slots, width = data->cols + slots;
    size_t threads = (size_t)task_threads(task, size_product(count, width));
    Placing work = {.space = space, .data = data, .paired = slots + slots % 2};
    bool ok = matrix_reserve(points, count, space_dimensions(space), error) &&
              coder_create(&space->book, &work.coder, error) &&
              matrix_reserve(&work.cells, threads, width + PADDING, error) &&
              NEW_ZEROED(work.singles, threads * (BATCH * work.paired + PADDING), error);
    if (ok) {
#pragma omp parallel for num_threads(threads)
        for (size_t i = 0; i < count; i += BATCH)
            if (!task_canceled(task))
                place_batch(&work, first + i, size_min(BATCH, count - i), matrix_row(points, i));
    }
    coder_free(&work.coder);
    matrix_free(&work.cells);
    free(work.singles);
    ok = ok && task_check(task);
    if (!ok)
        matrix_free(points);
    return ok;
}
