#include "core/space/space.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"

size_t space_columns(const Space *space) {
    return space->book.cols ? space->book.cols : space->transform.cols;
}

size_t space_dimensions(const Space *space) {
    return space->transform.cols;
}

/* Each column counts a little, so that any gap shows. */
double space_coverage(const Space *space, const Dataset *data, size_t row) {
    static const double LEAST_WEIGHT = 0.05;
    double present = 0, all = 0;
    for (size_t col = 0; col < data->cols; col++) {
        const Coding *coding = &space->book.columns[col];
        double weight = coding->weight > LEAST_WEIGHT ? coding->weight : LEAST_WEIGHT;
        double cell = dataset_cell(data, row, col);
        bool unknown = coding->form == FORM_CODES && cell >= (double)coding->levels;
        all += weight;
        present += isnan(cell) || unknown ? 0 : weight;
    }
    return present / all;
}

void space_discount(const Space *space, const Dataset *data, float *confidence, const Task *task) {
    bool coded = false;
    for (size_t col = 0; col < space->book.cols; col++)
        coded |= space->book.columns[col].form == FORM_CODES;
    size_t rows = space->book.cols > 0 ? data->rows : 0;
#pragma omp parallel for num_threads(task_threads(task, size_product(rows, data->cols)))
    for (size_t row = 0; row < rows; row++)
        if (coded || dataset_has_gap(data, row))
            confidence[row] *= (float)space_coverage(space, data, row);
}

const char *feature_kind_name(FeatureKind kind) {
    static const char *const KINDS[] = {"number",   "category",  "boolean",  "time",
                                        "latitude", "longitude", "embedding"};
    return KINDS[kind];
}

Preparation space_preparation(const Space *space, const Options *used, FeatureKind kind,
                              size_t col) {
    static const char *const SCALES[] = {"standard", "none", "standard", "robust", "range", "log"};
    static const char *const FORMS[FORM_COUNT] = {
        [FORM_UNUSED] = "none",     [FORM_UNSKEWED] = "asinh", [FORM_LOG] = "log",
        [FORM_SIGNED_LOG] = "log",  [FORM_SHARE] = "share",    [FORM_DIRECTION] = "cosine",
        [FORM_CODES] = "levels",    [FORM_STEPS] = "levels",   [FORM_LATITUDE] = "sphere",
        [FORM_LONGITUDE] = "sphere"};
    Preparation told = {feature_kind_name(kind), SCALES[size_min(used->scale, SCALE_LOG)], 1};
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
        told.kind = feature_kind_name(FEATURE_CATEGORY);
    else if (coding->form == FORM_DIRECTION)
        told.kind = feature_kind_name(FEATURE_EMBEDDING);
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
