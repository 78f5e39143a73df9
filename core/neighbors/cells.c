#include "core/neighbors/cells.h"

#include <cblas.h>
#include <omp.h>

#include "core/base/bits.h"
#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/select.h"
#include "core/base/vectorized.h"
#include "core/neighbors/cells_train.h"

enum {
    FRAME_SAMPLE = 31,   /* points that set the origin and the scale */
    CELL_ROWS_MAX = 256, /* on average; smaller cells would waste more time on their centres */
};

static size_t cells_count(size_t rows) {
    return size_max((size_t)ceil(sqrt((double)rows)), rows / CELL_ROWS_MAX);
}

void cells_shift(const Cells *cells, const double *point, const double *origin, Shifted into,
                 size_t at) {
    float norm = cells->kernels->shift(point, origin, cells->scale, cells->cols,
                                       into.values + at * cells->cols);
    /* A length that could overflow a product is unknown: NaN passes every test. */
    into.norms[at] = norm < FLT_MAX / 8 ? norm * (1 - cells_tolerance(cells)) : NAN;
}

VECTORIZED static void add_norms(float *squares, const float *norms, size_t count, float norm) {
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        float square = squares[i] + norms[i] + norm;
        squares[i] = square < 0 ? 0 : square;
    }
}

void shifted_squares(Shifted points, size_t count, Shifted centers, size_t center_count,
                     size_t cols, float *squares) {
    cblas_sgemm(CblasRowMajor, CblasNoTrans, CblasTrans, (int)count, (int)center_count, (int)cols,
                -2, points.values, (int)cols, centers.values, (int)cols, 0, squares,
                (int)center_count);
    for (size_t i = 0; i < count; i++, squares += center_count)
        add_norms(squares, centers.norms, center_count, points.norms[i]);
}

VECTORIZED size_t first_least(const float *squares, size_t count) {
    uint32_t least = UINT32_MAX; /* as bits, NaN comes last */
#pragma omp simd reduction(min : least)
    for (size_t i = 0; i < count; i++)
        least = float_bits(squares[i]) < least ? float_bits(squares[i]) : least;
    uint32_t first = UINT32_MAX;
#pragma omp simd reduction(min : first)
    for (uint32_t i = 0; i < (uint32_t)count; i++) {
        uint32_t place = i | -(uint32_t)(float_bits(squares[i]) != least);
        first = place < first ? place : first;
    }
    return first;
}

size_t cells_find(const Cells *cells, size_t node) {
    size_t low = 0, high = cells->count;
    while (low + 1 < high) {
        size_t middle = (low + high) / 2;
        *(cells->starts[middle] <= node ? &low : &high) = middle;
    }
    return low;
}

/* Takes medians, which an outlier does not move. */
static void choose_frame(const Matrix *points, Cells *cells) {
    const double *sample[FRAME_SAMPLE];
    double values[FRAME_SAMPLE];
    Random random = {0};
    for (size_t i = 0; i < FRAME_SAMPLE; i++)
        sample[i] = matrix_row(points, random_below(&random, points->rows));
    for (size_t col = 0; col < points->cols; col++) {
        for (size_t i = 0; i < FRAME_SAMPLE; i++)
            values[i] = sample[i][col];
        cells->origin[col] = select_rank(values, FRAME_SAMPLE, FRAME_SAMPLE / 2);
    }
    size_t apart = 0;
    for (size_t i = 0; i < FRAME_SAMPLE; i++) {
        values[apart] = squared_distance(sample[i], cells->origin, points->cols);
        apart += isnormal(values[apart]) != 0;
    }
    cells->scale = apart ? 1 / sqrt(select_rank(values, apart, (apart - 1) / 2)) : 1;
}

/* `shifted` has room for a strip's points. */
static void fill_cell(const Nodes *nodes, size_t cell, Cells *cells, float *shifted, Task *task) {
    size_t cols = cells->cols, end = cells->starts[cell + 1];
    float *strip = cells->strips + cells->first_strips[cell] * STRIP * cols, longest = 0;
    for (size_t first = cells->starts[cell]; first < end && !task_canceled(task); first += STRIP) {
        size_t count = size_min(end - first, STRIP);
        for (size_t i = 0; i < count; i++) {
            cells_shift(cells, node_point(nodes, first + i), matrix_row(&cells->centers, cell),
                        (Shifted){shifted, cells->norms + first}, i);
            float norm = cells->norms[first + i];
            longest = isnan(norm) ? INFINITY : fmaxf(longest, norm);
        }
        for (size_t col = 0; col < cols; col++)
            for (size_t i = 0; i < STRIP; i++)
                *strip++ = i < count ? shifted[i * cols + col] : 0;
    }
    cells->radii[cell] = sqrtf(longest * (1 + 3 * cells_tolerance(cells)));
}

static bool fill_cells(const Nodes *nodes, Cells *cells, Task *task) {
    size_t strips = 0, room = STRIP * cells->cols;
    for (size_t cell = 0; cell < cells->count; cell++) {
        cells->first_strips[cell] = strips;
        strips += (cells->sizes[cell] + STRIP - 1) / STRIP;
    }
    int threads = task_threads(task, nodes->count * cells->cols);
    float *space = NULL;
    bool ok = NEW(cells->storage, strips * room + LANES, &task->error) &&
              NEW(space, threads * room, &task->error);
    if (ok) {
        /* Vectors that straddle cache lines load at half the speed. */
        cells->strips =
            cells->storage + (LANES - (uintptr_t)cells->storage / sizeof(float) % LANES);
#pragma omp parallel for schedule(dynamic) num_threads(threads)
        for (size_t cell = 0; cell < cells->count; cell++)
            fill_cell(nodes, cell, cells, space + omp_get_thread_num() * room, task);
    }
    free(space);
    return ok && task_check(task);
}

bool cells_build(const Matrix *points, const Kernels *kernels, Cells *cells, Nodes *nodes,
                 Task *task) {
    size_t rows = points->rows, cols = points->cols, count = cells_count(rows);
    Error *error = &task->error;
    *cells = (Cells){.count = count, .cols = cols, .kernels = kernels};
    nodes->values = points->values;
    nodes->by_row = true;
    bool ok = NEW(cells->origin, cols, error) &&
              matrix_create(&cells->centers, count, cols, error) &&
              NEW(cells->shifted_centers.values, count * cols, error) &&
              NEW(cells->shifted_centers.norms, count, error) &&
              NEW_ZEROED(cells->norms, rows + LANES, error) &&
              NEW(cells->first_strips, count, error) && NEW(cells->starts, count + 1, error) &&
              NEW(cells->sizes, count, error) && NEW(cells->radii, count, error);
    if (ok)
        choose_frame(points, cells);
    ok = ok && cells_train(points, cells, nodes->row_of_node, task) &&
         fill_cells(nodes, cells, task);
    if (!ok)
        cells_free(cells);
    return ok;
}

void cells_free(Cells *cells) {
    free(cells->origin);
    matrix_free(&cells->centers);
    free(cells->shifted_centers.values);
    free(cells->shifted_centers.norms);
    free(cells->storage);
    free(cells->first_strips);
    free(cells->norms);
    free(cells->starts);
    free(cells->sizes);
    free(cells->radii);
    *cells = (Cells){0};
}

size_t cells_memory(size_t rows, size_t cols) {
    return (rows + (STRIP + 3) * cells_count(rows)) * (cols + 2) * sizeof(float);
}
