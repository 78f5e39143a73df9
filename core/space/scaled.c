/* The space for a scale that the user named. Nothing is learnt: each number is scaled as asked, a
 * category is one 0/1 column a value, and a missing number is its column's median. */
#include "core/space/draft.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"

enum { CATEGORY_SLOTS = 16 };

static bool choose_forms(Draft *draft) {
    bool ok = forms_begin(draft);
    for (size_t col = 0; ok && col < draft->data->cols; col++) {
        Coding *coding = coding_of(draft, col);
        if (dataset_is_categorical(draft->data, col))
            ok = form_levels(draft, col, CATEGORY_SLOTS);
        else if (draft->used->scale == SCALE_LOG && coding->form == FORM_LINEAR &&
                 dataset_kind(draft->data, col) == FEATURE_NUMBER)
            form_logarithm(draft, col);
        else if (draft->used->scale == SCALE_NONE && coding->form == FORM_LINEAR)
            coding->gain = 1;
    }
    return ok;
}

static void fill_with_medians(Draft *draft, Matrix *slots) {
    for (size_t slot = 0; slot < slots->cols; slot++) {
        size_t count = 0;
        for (size_t row = 0; row < slots->rows; row++)
            if (!isnan(matrix_row(slots, row)[slot]))
                draft->values[count++] = matrix_row(slots, row)[slot];
        double median = count ? select_rank(draft->values, count, count / 2) : 0;
        draft->space->fills[slot] = median;
        for (size_t row = 0; count < slots->rows && row < slots->rows; row++)
            if (isnan(matrix_row(slots, row)[slot]))
                matrix_row(slots, row)[slot] = median;
    }
}

/* The slots of one place share a factor, that of the widest, so that the sphere stays round. */
static double shared_factor(const Transform *transform, size_t first, size_t count) {
    double factor = INFINITY;
    for (size_t slot = first; slot < first + count; slot++)
        if (transform->factor[slot] > 0)
            factor = fmin(factor, transform->factor[slot] * transform->gain[slot]);
    return isfinite(factor) ? factor : 1;
}

/* Only numbers are scaled. A slot that is constant in the sample may not be so in the table. */
static void settle_factors(Draft *draft) {
    Transform *transform = &draft->space->transform;
    for (size_t col = 0, slot = 0; col < draft->data->cols; col++) {
        Coding *coding = coding_of(draft, col);
        const Feature *feature = draft->data->features ? &draft->data->features[col] : NULL;
        bool number = form_is_number(coding->form) && coding->form != FORM_DIRECTION;
        double factor =
            coding->form == FORM_LATITUDE ? shared_factor(transform, slot, coding->slots) : 1;
        coding->weight = feature && feature->weighed ? feature->importance : 1;
        for (size_t end = slot + coding->slots; slot < end; slot++) {
            if (!number || (transform->factor[slot] == 0 && draft_varies(draft, col))) {
                transform->gain[slot] = 1;
                transform->center[slot] = 0;
                transform->factor[slot] = factor;
            }
            transform->factor[slot] *= coding->weight;
        }
    }
}

bool fit_named_scale(Draft *draft) {
    Space *space = draft->space;
    Scale scale = draft->used->scale == SCALE_LOG ? SCALE_STANDARD : draft->used->scale;
    Matrix slots = {0};
    bool ok = choose_forms(draft) && encode_sample(draft, &slots) &&
              NEW(space->fills, slots.cols, draft->error);
    if (ok)
        fill_with_medians(draft, &slots);
    ok = ok && transform_fit(&slots, &scale, draft->used->metric, &space->transform, draft->task);
    if (ok)
        settle_factors(draft);
    matrix_free(&slots);
    return ok;
}
