#include "core/space/space.h"

#include <math.h>
#include <omp.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"
#include "core/space/donors.h"

enum { PADDING = 8 }; /* keeps the threads' scratch on cache lines of their own */

size_t space_columns(const Space *space) {
    return space->book.cols ? space->book.cols : space->transform.cols;
}

size_t space_dimensions(const Space *space) {
    return space->transform.cols;
}

/* Not left to BLAS, whose rounding depends on a row's place in its block. */
VECTORIZED static void map_slots(const Space *space, const double *slots, double *point) {
    size_t dimensions = space_dimensions(space), stride = map_stride(dimensions);
    for (size_t first = 0; first < dimensions; first += MAP_LANES) {
        float even[MAP_LANES] = {0}, odd[MAP_LANES] = {0};
        const float *row = space->map + first;
        for (size_t slot = 0; slot < space->book.slots; slot += 2, row += 2 * stride) {
            bool pair = slot + 1 < space->book.slots;
            float one = (float)slots[slot], other = pair ? (float)slots[slot + 1] : 0;
            for (size_t lane = 0; lane < MAP_LANES; lane++) {
                even[lane] += one * row[lane];
                odd[lane] += other * row[pair * stride + lane];
            }
        }
        for (size_t lane = 0; lane < size_min(MAP_LANES, dimensions - first); lane++)
            point[first + lane] = even[lane] + odd[lane];
    }
}

/* Single precision holds what is left of any slot, and so do the map's sums. */
static void bound_slots(double *slots, size_t count) {
    for (size_t slot = 0; slot < count; slot++)
        slots[slot] = bounded(slots[slot]);
}

static void place_row(const Space *space, const Dataset *data, size_t row, double *scratch,
                      double *point) {
    double *cells = scratch, *slots = space->book.cols > 0 ? scratch + data->cols : cells;
    dataset_read(data, row, 1, cells);
    if (space->book.cols > 0)
        codebook_encode(&space->book, cells, slots);
    donors_fill(space, slots);
    if (space->map) {
        bound_slots(slots, space->book.slots);
        map_slots(space, slots, point);
    }
    transform_row(&space->transform, space->map ? point : slots, point);
}

bool space_apply(const Space *space, const Dataset *data, size_t first, size_t count,
                 Matrix *points, Task *task) {
    size_t width = data->cols + space->book.slots;
    int threads = task_threads(task, size_product(count, width));
    Matrix scratch = {0};
    bool ok = matrix_reserve(points, count, space_dimensions(space), &task->error) &&
              matrix_reserve(&scratch, (size_t)threads, width + PADDING, &task->error);
    if (ok) {
#pragma omp parallel num_threads(threads)
        {
            double *own = matrix_row(&scratch, (size_t)omp_get_thread_num());
#pragma omp for
            for (size_t i = 0; i < count; i++)
                if (!task_canceled(task))
                    place_row(space, data, first + i, own, matrix_row(points, i));
        }
    }
    matrix_free(&scratch);
    ok = ok && task_check(task);
    if (!ok)
        matrix_free(points);
    return ok;
}

/* Each column counts a little, so that any gap shows. */
double space_coverage(const Space *space, const Dataset *data, size_t row) {
    static const double LEAST_WEIGHT = 0.05;
    double present = 0, all = 0;
    for (size_t col = 0; col < data->cols; col++) {
        const Coding *coding = space->book.cols ? &space->book.columns[col] : NULL;
        double weight = coding ? fmax(coding->weight, LEAST_WEIGHT) : 1;
        double cell = dataset_cell(data, row, col);
        bool unknown = coding && coding->form == FORM_CODES && cell >= (double)coding->levels;
        all += weight;
        present += isnan(cell) || unknown ? 0 : weight;
    }
    return present / all;
}

Preparation space_preparation(const Space *space, const Options *used, FeatureKind kind,
                              size_t col) {
    static const char *const KINDS[] = {"number",   "category",  "boolean",  "time",
                                        "latitude", "longitude", "embedding"};
    static const char *const SCALES[] = {"standard", "none", "standard", "robust", "range", "log"};
    static const char *const FORMS[FORM_COUNT] = {
        [FORM_UNUSED] = "none",     [FORM_UNSKEWED] = "asinh", [FORM_LOG] = "log",
        [FORM_SIGNED_LOG] = "log",  [FORM_SHARE] = "share",    [FORM_DIRECTION] = "cosine",
        [FORM_CODES] = "levels",    [FORM_STEPS] = "levels",   [FORM_LATITUDE] = "sphere",
        [FORM_LONGITUDE] = "sphere"};
    Preparation told = {KINDS[kind], SCALES[size_min(used->scale, SCALE_LOG)], 1};
    if (space->book.cols == 0) {
        told.weight = space->transform.factor[col] != 0;
        if (space->transform.unit_length && used->scale == SCALE_NONE)
            told.transform = FORMS[FORM_DIRECTION];
        return told;
    }
    const Coding *coding = &space->book.columns[col];
    told.weight = fmax(coding->weight, coding->gap);
    told.transform = FORMS[coding->form] ? FORMS[coding->form] : told.transform;
    if (coding->form == FORM_STEPS)
        told.kind = KINDS[FEATURE_CATEGORY];
    else if (coding->form == FORM_DIRECTION)
        told.kind = KINDS[FEATURE_EMBEDDING];
    else if (coding->form == FORM_SHARE)
        told.kind = "count";
    return told;
}

static void *copy_of(const void *items, size_t count, size_t size, bool *ok, Error *error) {
    void *copy = items ? allocate(count, size, error) : NULL;
    *ok = *ok && (copy || !items);
    return copy ? memcpy(copy, items, count * size) : NULL;
}

#define COPY(field, count)                                                                         \
    (copy->field = copy_of(space->field, count, sizeof *space->field, &ok, error))

bool space_copy(Space *copy, const Space *space, Error *error) {
    size_t dimensions = space_dimensions(space);
    bool ok = true;
    *copy = *space;
    COPY(book.columns, space->book.cols);
    COPY(book.tables, space->book.table_size);
    COPY(donors.values, space->donors.rows * space->donors.cols);
    COPY(map, space->book.slots * map_stride(dimensions));
    COPY(transform.gain, dimensions);
    COPY(transform.center, dimensions);
    COPY(transform.factor, dimensions);
    if (!ok)
        space_free(copy);
    return ok;
}

void space_free(Space *space) {
    codebook_free(&space->book);
    matrix_free(&space->donors);
    free(space->map);
    transform_free(&space->transform);
    *space = (Space){0};
}
