/* The form of each column, as far as its kind and the metric settle it. */
#include "core/space/draft.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"

size_t gather_values(const Draft *draft, size_t col) {
    size_t count = 0;
    for (size_t row = 0; row < draft->survey.sample.rows; row++)
        if (!isnan(sample_at(draft, row, col)))
            draft->values[count++] = sample_at(draft, row, col);
    return count;
}

static void form_number(Draft *draft, size_t col) {
    Ranges ranges = draft->survey.ranges;
    double gain = gain_for(fmax(fabs(ranges.lowest[col]), fabs(ranges.highest[col])));
    *coding_of(draft, col) =
        (Coding){.form = FORM_LINEAR, .slots = 1, .gain = gain, .factor = 1, .weight = 1};
}

void form_logarithm(Draft *draft, size_t col) {
    Coding *coding = coding_of(draft, col);
    double lowest = draft->survey.ranges.lowest[col];
    coding->form = lowest > 0 ? FORM_LOG : FORM_SIGNED_LOG;
    coding->gain = 1;
    coding->knee = lowest / 2;
}

static size_t next_of_kind(const Dataset *data, size_t col, FeatureKind kind) {
    while (col < data->cols && dataset_kind(data, col) != kind)
        col++;
    return col;
}

/* The radius makes a degree along a great circle 1 long. */
static void form_places(Draft *draft) {
    const Dataset *data = draft->data;
    for (size_t latitude = 0, longitude = 0;; latitude++, longitude++) {
        latitude = next_of_kind(data, latitude, FEATURE_LATITUDE);
        longitude = next_of_kind(data, longitude, FEATURE_LONGITUDE);
        if (latitude == data->cols || longitude == data->cols)
            return;
        *coding_of(draft, latitude) = (Coding){FORM_LATITUDE, .slots = 3, .partner = longitude,
                                               .factor = 180 / M_PI, .weight = 1};
        *coding_of(draft, longitude) = (Coding){FORM_LONGITUDE, .weight = 1};
    }
}

bool forms_begin(Draft *draft) {
    Codebook *book = &draft->space->book;
    book->cols = draft->data->cols;
    if (!NEW(book->columns, book->cols, draft->error) ||
        !NEW(draft->values, draft->survey.sample.rows, draft->error))
        return false;
    for (size_t col = 0; col < book->cols; col++) {
        form_number(draft, col);
        if (dataset_kind(draft->data, col) == FEATURE_EMBEDDING)
            *coding_of(draft, col) =
                (Coding){FORM_DIRECTION, .slots = 1, .gain = 1, .factor = 1, .weight = 1};
    }
    if (draft->used->metric == METRIC_HAVERSINE)
        form_places(draft);
    return true;
}

/* Makes room for a column's table, all zeros. */
static bool add_table(Draft *draft, Coding *coding) {
    Codebook *book = &draft->space->book;
    size_t values = coding->form == FORM_STEPS ? coding->levels : 0;
    size_t size = book->table_size + values + (coding->levels + 1) * coding->slots;
    double *tables = realloc(book->tables, size * sizeof *tables);
    if (!tables)
        return FAIL_MEMORY(draft->error);
    memset(tables + book->table_size, 0, (size - book->table_size) * sizeof *tables);
    coding->table = book->table_size;
    book->tables = tables;
    book->table_size = size;
    return true;
}

/* Each level is a unit vector: along an axis of its own for the commonest, and otherwise in a
 * random direction. A missing cell is the mean of the others. */
bool form_levels(Draft *draft, size_t col, size_t most_slots) {
    const Codebook *book = &draft->space->book;
    Coding *coding = coding_of(draft, col);
    size_t levels = draft->data->features[col].levels, slots = size_min(levels, most_slots);
    *coding = (Coding){FORM_CODES, .slots = slots, .levels = levels, .weight = 1};
    if (!add_table(draft, coding))
        return false;
    for (size_t level = 0; level < levels; level++) {
        size_t rank = draft->survey.ranks[col][level];
        Random random = {rank};
        for (size_t slot = 0; slot < slots; slot++)
            coding_row(book, coding, level)[slot] =
                rank < slots ? slot == rank
                             : (random_below(&random, 2) ? 1 : -1) / sqrt((double)slots);
    }
    size_t count = gather_values(draft, col);
    for (size_t i = 0; i < count; i++) {
        const double *row = coding_row(book, coding, coding_level(book, coding, draft->values[i]));
        for (size_t slot = 0; slot < slots; slot++)
            coding_row(book, coding, levels)[slot] += row[slot] / (double)count;
    }
    return true;
}

bool encode_sample(Draft *draft, Matrix *slots) {
    Codebook *book = &draft->space->book;
    const Matrix *sample = &draft->survey.sample;
    book->slots = 0;
    for (size_t col = 0; col < book->cols; col++)
        book->slots += book->columns[col].slots;
    if (!matrix_reserve(slots, sample->rows, book->slots, draft->error))
        return false;
#pragma omp parallel for num_threads(task_threads(draft->task, sample->rows * book->slots))
    for (size_t row = 0; row < sample->rows; row++)
        codebook_encode(book, matrix_row(sample, row), matrix_row(slots, row));
    return task_check(draft->task);
}
