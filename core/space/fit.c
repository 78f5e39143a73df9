/* Picks the metric, and the way in which the space is fitted. */
#include "core/space/draft.h"

#include "core/base/memory.h"
#include "core/space/donors.h"
#include "core/space/tuning.h"
#include "core/space/units.h"

static size_t count_kind(const Dataset *data, FeatureKind kind) {
    size_t count = 0;
    for (size_t col = 0; col < data->cols; col++)
        count += dataset_kind(data, col) == kind;
    return count;
}

static size_t count_used(const Draft *draft) {
    return draft->data->cols - count_form(draft, FORM_UNUSED);
}

static bool any_importance(const Draft *draft) {
    for (size_t col = 0; col < draft->data->cols; col++)
        if (has_importance(draft, col))
            return true;
    return false;
}

static Metric choose_metric(const Draft *draft) {
    const Dataset *data = draft->data;
    const Options *used = draft->used;
    if (count_kind(data, FEATURE_EMBEDDING) == data->cols)
        return METRIC_COSINE;
    if (used->metric != METRIC_AUTO)
        return used->metric;
    if (count_kind(data, FEATURE_LATITUDE) > 0)
        return METRIC_HAVERSINE;
    bool vectors = (used->scale <= SCALE_NONE && has_unit_rows(data)) ||
                   (used->scale == SCALE_AUTO && holds_embeddings(draft));
    return vectors ? METRIC_COSINE : METRIC_EUCLIDEAN;
}

/* Whether the cells are numbers that need no more than a transform. */
static bool is_plain(const Draft *draft) {
    size_t embedded = count_kind(draft->data, FEATURE_EMBEDDING);
    for (size_t col = 0; col < draft->data->cols; col++)
        if (draft->survey.missing[col] > 0 || dataset_is_categorical(draft->data, col))
            return false;
    return !any_importance(draft) && draft->used->scale != SCALE_LOG &&
           draft->used->metric != METRIC_HAVERSINE &&
           (embedded == 0 || embedded == draft->data->cols);
}

static bool is_untouched(const Draft *draft) {
    for (size_t col = 0; col < draft->data->cols; col++)
        if (coding_of(draft, col)->form != FORM_LINEAR || coding_of(draft, col)->weight != 1)
            return false;
    return true;
}

static bool fit_plain(Draft *draft) {
    const Dataset *data = draft->data;
    Options *used = draft->used;
    Space *space = draft->space;
    Matrix all = dataset_matrix(data), *sample = &draft->survey.sample;
    bool exact =
        used->scale == SCALE_NONE || (used->scale != SCALE_AUTO && data->values && !data->weights);
    codebook_free(&space->book);
    return (sample->rows == 0 || donors_choose(sample, &space->donors, draft->error)) &&
           transform_fit(exact ? &all : sample, draft->survey.ranges, &used->scale, used->metric,
                         &space->transform, draft->task);
}

static bool scale_as(Draft *draft, Scale scale) {
    return scale_slots(draft, &scale);
}

/* Numbers are scaled as asked, and nothing is learnt of them. */
static bool fit_named_scale(Draft *draft) {
    Scale scale = draft->used->scale;
    if (scale == SCALE_LOG)
        take_logarithms(draft);
    bool weighs = scale != SCALE_NONE && draft->used->metric != METRIC_COSINE &&
                  count_form(draft, FORM_DIRECTION) == 0;
    return (!weighs || weigh_columns(draft)) &&
           scale_as(draft, scale == SCALE_LOG ? SCALE_STANDARD : scale);
}

/* The columns are one vector, as its direction or as the roots of its shares (Hellinger). */
static bool fit_vectors(Draft *draft, Form form) {
    for (size_t col = 0; col < draft->data->cols; col++)
        if (coding_of(draft, col)->form == FORM_LINEAR && draft_varies(draft, col))
            coding_of(draft, col)->form = form;
        else if (coding_of(draft, col)->form == FORM_LINEAR)
            leave_unused(draft, col);
    draft->used->metric = METRIC_COSINE;
    return scale_as(draft, SCALE_NONE) && project_slots(draft, EMBEDDING_AXES, 0);
}

static bool fit_beside_text(Draft *draft) {
    unskew_columns(draft, true);
    return scale_as(draft, SCALE_RANGE) && project_slots(draft, EMBEDDING_AXES, 0);
}

static bool fit_by_cosine(Draft *draft) {
    if (draft->data->cols > EMBEDDING_AXES && draft->survey.sample.rows > EMBEDDING_AXES &&
        count_form(draft, FORM_CODES) == 0)
        return fit_vectors(draft, FORM_DIRECTION);
    draft->used->scale = SCALE_NONE;
    return is_plain(draft) ? fit_plain(draft) : scale_as(draft, SCALE_NONE);
}

static bool may_be_coordinates(const Draft *draft) {
    return count_used(draft) <= SHAPE_COLUMNS || count_form(draft, FORM_LATITUDE) > 0 ||
           draft->survey.sample.rows < LEARNING_ROWS;
}

/* Numbers in one unit stay as they are, and so does one place. Amounts go by their deviation, since
 * their extremes say little, and anything else by its range. */
static bool fit_coordinates(Draft *draft) {
    unskew_columns(draft, true);
    if (is_plain(draft) && is_untouched(draft))
        return fit_plain(draft);
    if (count_form(draft, FORM_LINEAR) == count_used(draft))
        return scale_slots(draft, &draft->used->scale);
    return scale_as(draft, count_form(draft, FORM_UNSKEWED) > 0 ? SCALE_STANDARD : SCALE_RANGE);
}

static bool fit_measurements(Draft *draft) {
    unskew_columns(draft, false);
    return scale_as(draft, SCALE_RANGE) && project_slots(draft, MEASUREMENT_AXES, WHITENING_ROUNDS);
}

static bool fit_categorical(Draft *draft) {
    unskew_columns(draft, false);
    return scale_as(draft, SCALE_STANDARD) && project_slots(draft, CATEGORY_AXES, 0);
}

/* A few numbers in one unit are a shape, in which no column is idle. */
static bool find_shape(const Draft *draft, bool *shape) {
    const Ranges *ranges = &draft->survey.ranges;
    bool differ = true;
    size_t used = count_used(draft);
    bool ok =
        used > SHAPE_COLUMNS || count_form(draft, FORM_LINEAR) < used || !is_plain(draft) ||
        units_differ(&draft->survey.sample, ranges->lowest, ranges->highest, &differ, draft->task);
    *shape = !differ;
    return ok;
}

static bool fit_columns(Draft *draft) {
    bool shape;
    if (!find_codes(draft) || !find_shape(draft, &shape) || !(shape || weigh_columns(draft)))
        return false;
    if (draft->space->categorical)
        return fit_categorical(draft);
    return may_be_coordinates(draft) ? fit_coordinates(draft) : fit_measurements(draft);
}

static bool fit_formed(Draft *draft, bool counts) {
    if (count_used(draft) == 0)
        return fit_plain(draft);
    if (draft->used->scale != SCALE_AUTO)
        return fit_named_scale(draft);
    if (counts)
        return fit_vectors(draft, FORM_SHARE);
    if (draft->used->metric == METRIC_COSINE)
        return fit_by_cosine(draft);
    return count_form(draft, FORM_DIRECTION) > 0 ? fit_beside_text(draft) : fit_columns(draft);
}

static bool draw_sample(Draft *draft) {
    return survey_draw_sample(&draft->survey, draft->task) &&
           NEW(draft->values, draft->survey.sample.rows, draft->error);
}

/* A typed table needs donors, since its new rows may have gaps. */
static bool fit(Draft *draft) {
    Options *used = draft->used;
    bool as_it_is = used->scale == SCALE_NONE && !draft->data->typed && is_plain(draft) &&
                    used->metric != METRIC_AUTO;
    if (!as_it_is && !draw_sample(draft))
        return false;
    bool counts = used->scale == SCALE_AUTO && used->metric == METRIC_AUTO && holds_counts(draft);
    used->metric = choose_metric(draft);
    if (used->scale != SCALE_AUTO && is_plain(draft))
        return fit_plain(draft);
    if (!forms_begin(draft) || !fit_formed(draft, counts))
        return false;
    if (draft->space->book.cols > 0)
        apply_importance(draft);
    return true;
}

bool space_fit(const Dataset *data, Options *used, Space *space, Task *task) {
    *space = (Space){0};
    Draft draft = {.data = data, .used = used, .space = space, .task = task, .error = &task->error};
    bool ok = survey_columns(data, &draft.survey, task) && fit(&draft);
    survey_free(&draft.survey);
    free(draft.values);
    matrix_free(&draft.slots);
    if (!ok)
        space_free(space);
    return ok;
}

size_t space_memory(size_t rows, size_t cols) {
    size_t sample = size_product(size_min(rows, survey_sample_size(cols)), cols * sizeof(double));
    return 3 * sample + 12 * rows;
}
