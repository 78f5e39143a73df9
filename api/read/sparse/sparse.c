#include "api/read/sparse/sparse.h"

#include <float.h>
#include <math.h>

#include "api/read/frame/rows.h"
#include "core/base/memory.h"

/* Makes the frame's one field of `width` numbers a row, and is those numbers; or NULL. */
static void *add_numbers(Source *source, const Entries *entries, size_t width, size_t size) {
    Frame *frame = &source->frame;
    Error *error = &source->task->error;
    Chunk *chunk;
    size_t *starts;
    void *values;
    if (!limit_rows(source->limits, entries->rows, error) ||
        !limit_columns(source->limits, width, error) ||
        !limit_cells(source->limits, entries->rows, width, entries->size, error) ||
        !frame_add_field(frame, bytes_of("component"), error) ||
        !(chunk = frame_add_batch(frame, entries->rows, error)) ||
        !FRAME_NEW(starts, entries->rows + 1, frame, error) ||
        !(values = frame_allocate(frame, entries->rows * width, size, error)))
        return NULL;
    for (size_t row = 0; row <= entries->rows; row++)
        starts[row] = row * width;
    *chunk = (Chunk){{{TYPE_FLOAT, size, 0}, values, NULL}, starts};
    return values;
}

static bool add_to_cell(void *context, size_t row, size_t col, double value) {
    matrix_row(context, row)[col] += value;
    return true;
}

static bool fill_in(Source *source, const Entries *entries) {
    Matrix cells = {entries->rows, entries->cols,
                    add_numbers(source, entries, entries->cols, sizeof(double))};
    if (!cells.values)
        return false;
    memset(cells.values, 0, cells.rows * cells.cols * sizeof *cells.values);
    source->frame.nameless = true;
    return entries_visit(entries, add_to_cell, &cells);
}

typedef struct {
    SparseMatrix matrix;
    const Entries *entries;
} Gathering;

/* Row i is counted at i + 2, and later filled from i + 1, which leaves the offsets in place. */
static bool count_entry(void *context, size_t row, size_t col, double value) {
    Gathering *gathering = context;
    const Entries *entries = gathering->entries;
    gathering->matrix.offsets[row + 2] += (float)value != 0;
    return fabs(value) <= FLT_MAX ||
           FAIL(
               &entries->task->error, ERROR_DATA, "not_a_number",
               "The matrix holds %g in row %zu, column %zu, counted from %zu. A wide sparse matrix "
               "needs finite numbers of single precision.",
               value, row + entries->first_index, col + entries->first_index, entries->first_index);
}

static bool store_entry(void *context, size_t row, size_t col, double value) {
    SparseMatrix *matrix = &((Gathering *)context)->matrix;
    if ((float)value != 0) {
        size_t at = matrix->offsets[row + 1]++;
        matrix->columns[at] = (uint32_t)col;
        matrix->values[at] = (float)value;
    }
    return true;
}

static bool gather(Gathering *gathering) {
    SparseMatrix *matrix = &gathering->matrix;
    Error *error = &gathering->entries->task->error;
    if (!NEW_ZEROED(matrix->offsets, matrix->rows + 2, error) ||
        !entries_visit(gathering->entries, count_entry, gathering))
        return false;
    for (size_t row = 0; row < matrix->rows; row++)
        matrix->offsets[row + 2] += matrix->offsets[row + 1];
    size_t count = matrix->offsets[matrix->rows + 1];
    return NEW(matrix->columns, count, error) && NEW(matrix->values, count, error) &&
           entries_visit(gathering->entries, store_entry, gathering);
}

static bool check_width(const Source *source, const Entries *entries) {
    const Projection *earlier = source->options->projection;
    Error *error = &source->task->error;
    if (earlier && earlier->cols != entries->cols)
        return FAIL(
            error, ERROR_DATA, "missing_column",
            "The new rows have %zu columns, and the sparse matrix that was clustered had %zu.",
            entries->cols, earlier->cols);
    return limit_columns(&(Limits){.columns = INT32_MAX}, entries->cols, error) &&
           limit_cells(source->limits, 1, entries->cols, earlier ? INT32_MAX : entries->size,
                       error);
}

static bool reduce(Source *source, Entries *entries) {
    const Projection *earlier = source->options->projection;
    Gathering gathering = {{.rows = entries->rows, .cols = entries->cols}, entries};
    float *points = NULL;
    bool ok = check_width(source, entries) &&
              (points = add_numbers(source, entries, PROJECTION_AXES, sizeof *points)) &&
              gather(&gathering);
    entries_close(entries);
    ok = ok &&
         (earlier ? projection_apply(&gathering.matrix, earlier, points, source->task)
                  : projection_fit(&gathering.matrix, &source->projection, points, source->task));
    sparse_matrix_free(&gathering.matrix);
    if (ok && !earlier)
        warnings_add(&source->task->warnings, "sparse_reduced",
                     "The %zu columns of the sparse matrix were reduced to %d components, and rows "
                     "are compared by their direction.",
                     entries->cols, PROJECTION_AXES);
    return ok;
}

bool sparse_open(Source *source, Entries *entries) {
    const Projection *earlier = source->options->projection;
    bool reduces = earlier ? earlier->cols > 0 : entries->cols > PROJECTION_AXES && !entries->dense;
    source->frame.format = entries->format;
    if (entries->rows == 0 || entries->cols == 0)
        return true;
    return (reduces ? reduce(source, entries) : fill_in(source, entries)) &&
           frame_finish(&source->frame, &source->task->error) && frame_open(source, &source->frame);
}
