/* Picks the metric, and the way in which the space is fitted. */
#include "core/space/draft.h"

#include "core/base/memory.h"

static size_t count_kind(const Dataset *data, FeatureKind kind) {
    size_t count = 0;
    for (size_t col = 0; col < data->cols; col++)
        count += dataset_kind(data, col) == kind;
    return count;
}

static void choose_metric(const Dataset *data, Options *used) {
    if (count_kind(data, FEATURE_EMBEDDING) == data->cols)
        used->metric = METRIC_COSINE;
    else if (used->metric == METRIC_AUTO)
        used->metric = count_kind(data, FEATURE_LATITUDE)                 ? METRIC_HAVERSINE
                       : used->scale <= SCALE_NONE && has_unit_rows(data) ? METRIC_COSINE
                                                                          : METRIC_EUCLIDEAN;
}

/* Whether the cells are numbers that need no more than a transform. */
static bool is_plain(const Draft *draft) {
    const Dataset *data = draft->data;
    for (size_t col = 0; col < data->cols; col++)
        if (draft->survey.missing[col] > 0 || dataset_is_categorical(data, col) ||
            (data->features && data->features[col].weighed))
            return false;
    size_t embedded = count_kind(data, FEATURE_EMBEDDING);
    return draft->used->scale != SCALE_LOG && draft->used->metric != METRIC_HAVERSINE &&
           (embedded == 0 || embedded == data->cols);
}

static bool fit_plain(Draft *draft) {
    const Dataset *data = draft->data;
    Options *used = draft->used;
    Matrix all = dataset_matrix(data);
    bool exact =
        used->scale == SCALE_NONE || (used->scale != SCALE_AUTO && data->values && !data->weights);
    return (exact || survey_draw_sample(&draft->survey, draft->task)) &&
           transform_fit_sample(exact ? &all : &draft->survey.sample, draft->survey.ranges,
                                &used->scale, used->metric, &draft->space->transform, draft->task);
}

bool space_fit(const Dataset *data, Options *used, Space *space, Task *task) {
    *space = (Space){0};
    Draft draft = {.data = data, .used = used, .space = space, .task = task, .error = &task->error};
    choose_metric(data, used);
    bool ok =
        survey_columns(data, &draft.survey, task) &&
        (is_plain(&draft) ? fit_plain(&draft)
                          : survey_draw_sample(&draft.survey, task) && fit_named_scale(&draft));
    survey_free(&draft.survey);
    free(draft.values);
    if (!ok)
        space_free(space);
    return ok;
}

size_t space_memory(size_t rows, size_t cols) {
    size_t sample = size_product(size_min(rows, survey_sample_size(cols)), cols * sizeof(double));
    return 3 * sample + 12 * rows;
}
