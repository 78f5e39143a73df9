/* The linear map from slots to a point: their main axes, whitened or not. */
#include "core/space/draft.h"

#include <cblas.h>
#include <string.h>

#include "core/base/axes.h"
#include "core/base/memory.h"
#include "core/base/rows.h"
#include "core/space/donors.h"
#include "core/space/tuning.h"
#include "core/space/whiten.h"

/* Their neighbours are found by comparing all pairs. */
enum { WHITENING_ROWS = 2048 };

static void fold_column(const Codebook *book, Coding *coding, const Transform *transform,
                        size_t slot) {
    double factor = transform->gain[slot] * transform->factor[slot];
    if (form_is_number(coding->form))
        coding->center = transform->center[slot] / transform->gain[slot];
    coding->factor *= factor;
    if (form_has_levels(coding->form))
        cblas_dscal((coding->levels + 1) * coding->slots, factor, coding_row(book, coding, 0), 1);
}

/* The map works in single precision, which suits only slots of ordinary size. */
static void fold_transform(Draft *draft) {
    Space *space = draft->space;
    space->transform.unit_length = false;
    for (size_t col = 0, slot = 0; col < space->book.cols; col++) {
        if (coding_of(draft, col)->slots > 0)
            fold_column(&space->book, coding_of(draft, col), &space->transform, slot);
        slot += coding_width(coding_of(draft, col));
    }
    for (size_t row = 0; row < space->donors.rows; row++)
        transform_row(&space->transform, matrix_row(&space->donors, row),
                      matrix_row(&space->donors, row));
}

/* Encodes the sample anew, with its gaps filled, and keeps one of each run of equal rows. */
static void encode_distinct(Draft *draft) {
    Matrix *slots = &draft->slots;
    size_t count = 0, size = slots->cols * sizeof *slots->values;
    for (size_t row = 0; row < slots->rows; row++) {
        double *encoded = matrix_row(slots, count);
        codebook_encode(&draft->space->book, matrix_row(&draft->survey.sample, row), encoded);
        donors_fill(draft->space, encoded);
        count += count == 0 || memcmp(encoded, encoded - slots->cols, size) != 0;
    }
    slots->rows = count;
}

static void subtract_mean(Matrix *rows, double *mean) {
    for (size_t row = 0; row < rows->rows; row++)
        cblas_daxpy(rows->cols, 1 / (double)rows->rows, matrix_row(rows, row), 1, mean, 1);
    for (size_t row = 0; row < rows->rows; row++)
        cblas_daxpy(rows->cols, -1, mean, 1, matrix_row(rows, row), 1);
}

/* Fills `axes`, which are zeros, from centred rows. Those past the rows' rank stay zeros. */
static bool find_axes(const Matrix *rows, Matrix *axes, Task *task) {
    if (axes->rows == rows->cols) {
        for (size_t axis = 0; axis < axes->rows; axis++)
            matrix_row(axes, axis)[axis] = 1;
        return true;
    }
    Matrix along = {0};
    bool few = rows->rows <= axes->rows;
    bool ok = few || project_on_main_axes(rows, axes->rows, &along, task);
    if (few)
        memcpy(axes->values, rows->values, rows->rows * rows->cols * sizeof *rows->values);
    else if (ok)
        axes_from_projections(rows, &along, axes, task);
    for (size_t axis = 0; ok && axis < axes->rows; axis++)
        matrix_orthonormalize_row(axes, axis);
    matrix_free(&along);
    return ok;
}

static bool whiten(const Matrix *rows, size_t rounds, Matrix *axes, Task *task) {
    Matrix some = {0};
    bool ok = rounds == 0 || rows->rows < LEARNING_ROWS ||
              (matrix_sample(rows, WHITENING_ROWS, &some, task) &&
               whiten_neighborhoods(&some, rounds, axes, task));
    matrix_free(&some);
    return ok;
}

static void store_axes(const Matrix *axes, const double *mean, Space *space) {
    for (size_t axis = 0; axis < axes->rows; axis++) {
        for (size_t slot = 0; slot < axes->cols; slot++)
            space->map[slot * map_stride(axes->rows) + axis] = (float)matrix_row(axes, axis)[slot];
        space->transform.center[axis] = cblas_ddot(axes->cols, matrix_row(axes, axis), 1, mean, 1);
    }
}

bool project_slots(Draft *draft, size_t most_axes, size_t whitening_rounds) {
    Space *space = draft->space;
    size_t slots = space->book.slots, count = size_min(slots, most_axes);
    if (count == slots && whitening_rounds == 0)
        return true;
    fold_transform(draft);
    transform_free(&space->transform);
    Matrix axes = {0};
    double *mean = NULL;
    bool ok = transform_create_identity(&space->transform, count,
                                        draft->used->metric == METRIC_COSINE, draft->error) &&
              NEW_ZEROED(space->map, size_product(slots, map_stride(count)), draft->error) &&
              matrix_create(&axes, count, slots, draft->error) &&
              NEW_ZEROED(mean, slots, draft->error);
    if (ok) {
        encode_distinct(draft);
        subtract_mean(&draft->slots, mean);
    }
    ok = ok && find_axes(&draft->slots, &axes, draft->task) &&
         whiten(&draft->slots, whitening_rounds, &axes, draft->task);
    if (ok)
        store_axes(&axes, mean, space);
    matrix_free(&axes);
    free(mean);
    return ok;
}
