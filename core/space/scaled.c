/* Puts the slots on one scale, and multiplies each column's by its weight. */
#include "core/space/draft.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/space/columns.h"
#include "core/space/donors.h"
#include "core/space/tuning.h"

static bool encode_sample(Draft *draft) {
    Codebook *book = &draft->space->book;
    const Matrix *sample = &draft->survey.sample;
    book->slots = 0;
    for (size_t col = 0; col < book->cols; col++)
        book->slots += coding_width(&book->columns[col]);
    if (!matrix_reserve(&draft->slots, sample->rows, book->slots, draft->error))
        return false;
#pragma omp parallel for num_threads(task_threads(draft->task, sample->rows * book->slots))
    for (size_t row = 0; row < sample->rows; row++)
        codebook_encode(book, matrix_row(sample, row), matrix_row(&draft->slots, row));
    return task_check(draft->task);
}

/* A slot that is constant in the sample may not be so in the table. */
static bool find_ranges(const Draft *draft, Ranges *ranges) {
    size_t slots = draft->slots.cols;
    if (!NEW(ranges->lowest, slots, draft->error) || !NEW(ranges->highest, slots, draft->error) ||
        !columns_range(&draft->slots, ranges->lowest, ranges->highest, draft->task))
        return false;
    for (size_t col = 0, slot = 0; col < draft->data->cols; col++) {
        const Coding *coding = coding_of(draft, col);
        if (form_is_number(coding->form) && !form_is_joint(coding->form)) {
            ranges->lowest[slot] = coding_bend(coding, draft->survey.ranges.lowest[col]);
            ranges->highest[slot] = coding_bend(coding, draft->survey.ranges.highest[col]);
        }
        slot += coding_width(coding);
    }
    return true;
}

/* For the scale alone, a gap takes the value of any donor. */
static bool fit_transform(Draft *draft, Scale *scale) {
    Space *space = draft->space;
    Matrix *slots = &draft->slots;
    for (size_t row = 0; row < slots->rows; row++)
        for (size_t slot = 0; slot < slots->cols; slot++)
            if (isnan(matrix_row(slots, row)[slot]))
                matrix_row(slots, row)[slot] =
                    matrix_row(&space->donors, row % space->donors.rows)[slot];
    Ranges ranges = {0};
    bool ok =
        find_ranges(draft, &ranges) &&
        transform_fit(slots, ranges, scale, draft->used->metric, &space->transform, draft->task);
    free(ranges.lowest);
    free(ranges.highest);
    return ok;
}

/* The slots of one place share a factor, that of the widest, so that the sphere stays round. */
static double shared_factor(const Transform *transform, size_t first, size_t count) {
    double factor = INFINITY;
    for (size_t slot = first; slot < first + count; slot++)
        if (transform->factor[slot] > 0)
            factor = fmin(factor, transform->factor[slot] * transform->gain[slot]);
    return isfinite(factor) ? factor : 1;
}

static void leave_unscaled(Transform *transform, size_t slot, double factor) {
    transform->gain[slot] = 1;
    transform->center[slot] = 0;
    transform->factor[slot] = factor;
}

/* Only numbers that stand alone are scaled. */
static void settle_factors(Draft *draft) {
    Transform *transform = &draft->space->transform;
    for (size_t col = 0, slot = 0; col < draft->data->cols; col++) {
        const Coding *coding = coding_of(draft, col);
        double factor =
            coding->form == FORM_LATITUDE ? shared_factor(transform, slot, coding->slots) : 1;
        for (size_t end = slot + coding->slots; slot < end; slot++) {
            if (!form_is_number(coding->form) || form_is_joint(coding->form))
                leave_unscaled(transform, slot, factor);
            transform->factor[slot] *= coding->weight;
        }
        if (coding->gap > 0)
            leave_unscaled(transform, slot++, 1);
    }
}

static double scaled_variance(const Draft *draft, size_t slot) {
    const Transform *transform = &draft->space->transform;
    double rows = (double)draft->slots.rows, mean = 0, squares = 0;
    for (size_t row = 0; row < draft->slots.rows; row++) {
        double value = (matrix_row(&draft->slots, row)[slot] - draft->slots.values[slot]) *
                       transform->gain[slot] * transform->factor[slot];
        mean += value / rows;
        squares += value * value / rows;
    }
    return squares - mean * mean;
}

static void make_room_for_vectors(Draft *draft) {
    double variances[2] = {0}; /* of the other columns, and of the vectors */
    for (size_t col = 0, slot = 0; col < draft->data->cols; col++)
        for (size_t i = 0; i < coding_width(coding_of(draft, col)); i++)
            variances[coding_of(draft, col)->form == FORM_DIRECTION] +=
                scaled_variance(draft, slot++);
    if (!(variances[0] > 0 && variances[1] > 0))
        return;
    double factor = sqrt(BESIDE_TEXT * variances[1] / variances[0]);
    for (size_t col = 0, slot = 0; col < draft->data->cols; col++)
        for (size_t i = 0; i < coding_width(coding_of(draft, col)); i++)
            draft->space->transform.factor[slot++] *=
                coding_of(draft, col)->form == FORM_DIRECTION ? 1 : factor;
}

bool scale_slots(Draft *draft, Scale *scale) {
    if (!encode_sample(draft) ||
        !donors_choose(&draft->slots, &draft->space->donors, draft->error) ||
        !fit_transform(draft, scale))
        return false;
    settle_factors(draft);
    size_t vectors = count_form(draft, FORM_DIRECTION);
    if (vectors > 0 && vectors < draft->slots.cols)
        make_room_for_vectors(draft);
    return true;
}

static double importance_of(const Draft *draft, size_t col) {
    const Coding *coding = coding_of(draft, col);
    bool half = coding->form == FORM_LATITUDE || coding->form == FORM_LONGITUDE;
    size_t named = half && !has_importance(draft, col) ? coding->partner : col;
    return has_importance(draft, named) ? draft->data->features[named].importance : 1;
}

void apply_importance(Draft *draft) {
    Space *space = draft->space;
    size_t stride = map_stride(space_dimensions(space));
    for (size_t col = 0, slot = 0; col < draft->data->cols; col++) {
        double importance = importance_of(draft, col);
        coding_of(draft, col)->weight *= importance;
        for (size_t end = slot + coding_width(coding_of(draft, col)); slot < end; slot++) {
            if (!space->map)
                space->transform.factor[slot] *= importance;
            for (size_t axis = 0; space->map && axis < stride; axis++)
                space->map[slot * stride + axis] *= (float)importance;
        }
    }
}
