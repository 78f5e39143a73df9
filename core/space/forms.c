/* The form of each column, as far as its kind and the metric settle it. */
#include "core/space/draft.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/space/tuning.h"

size_t gather_values(const Draft *draft, size_t col) {
    size_t count = 0;
    for (size_t row = 0; row < draft->survey.sample.rows; row++)
        if (!isnan(sample_at(draft, row, col)))
            draft->values[count++] = sample_at(draft, row, col);
    return count;
}

size_t count_form(const Draft *draft, Form form) {
    size_t count = 0;
    for (size_t col = 0; col < draft->data->cols; col++)
        count += coding_of(draft, col)->form == form;
    return count;
}

static void form_number(Draft *draft, size_t col) {
    Ranges ranges = draft->survey.ranges;
    bool vector = dataset_kind(draft->data, col) == FEATURE_EMBEDDING;
    *coding_of(draft, col) = (Coding){vector ? FORM_DIRECTION : FORM_LINEAR, .slots = 1, .gain = 1,
                                      .factor = 1, .weight = 1};
    if (!vector && draft->used->scale != SCALE_NONE && draft->used->scale != SCALE_AUTO)
        coding_of(draft, col)->gain =
            gain_for(fmax(fabs(ranges.lowest[col]), fabs(ranges.highest[col])));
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
        *coding_of(draft, longitude) = (Coding){FORM_LONGITUDE, .partner = latitude, .weight = 1};
    }
}

/* A constant column bears on a cosine, and in a column of one value the gaps may tell. */
static bool tells_nothing(const Draft *draft, size_t col) {
    size_t missing = (size_t)draft->survey.missing[col];
    bool constant = !draft_varies(draft, col) && draft->used->metric != METRIC_COSINE &&
                    (missing == 0 || !dataset_is_categorical(draft->data, col));
    return coding_of(draft, col)->form == FORM_LINEAR &&
           (constant || (has_importance(draft, col) && draft->data->features[col].importance == 0));
}

bool forms_begin(Draft *draft) {
    Codebook *book = &draft->space->book;
    book->cols = draft->data->cols;
    if (!NEW(book->columns, book->cols, draft->error))
        return false;
    for (size_t col = 0; col < book->cols; col++)
        form_number(draft, col);
    if (draft->used->metric == METRIC_HAVERSINE)
        form_places(draft);
    for (size_t col = 0; col < book->cols; col++)
        if (tells_nothing(draft, col))
            leave_unused(draft, col);
        else if (dataset_is_categorical(draft->data, col) && !form_levels(draft, col))
            return false;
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

/* A unit vector: along an axis of its own for the commonest, and otherwise in a random direction.
 */
static void draw_level(size_t rank, size_t slots, double *row) {
    Random random = {rank};
    for (size_t slot = 0; slot < slots; slot++)
        row[slot] =
            rank < slots ? slot == rank : (random_below(&random, 2) ? 1 : -1) / sqrt((double)slots);
}

/* A missing cell is the mean of the others. */
bool form_levels(Draft *draft, size_t col) {
    const Codebook *book = &draft->space->book;
    const Frequencies *found = &draft->survey.frequencies[col];
    bool coded = dataset_is_categorical(draft->data, col);
    Coding *coding = coding_of(draft, col);
    *coding = (Coding){coded ? FORM_CODES : FORM_STEPS,
                       .slots = size_min(size_max(found->distinct, 1), CATEGORY_SLOTS),
                       .levels = coded ? found->size : found->distinct, .weight = 1};
    uint32_t *ranks;
    if (!add_table(draft, coding) || !frequencies_rank(found, &ranks, draft->error))
        return false;
    double *mean = coding_row(book, coding, coding->levels);
    for (size_t i = 0, level = 0; i < found->size; i++) {
        if (!coded && found->counts[i] == 0)
            continue;
        if (!coded)
            book->tables[coding->table + level] = found->origin + (double)i;
        double *row = coding_row(book, coding, level++);
        draw_level(ranks[i], coding->slots, row);
        for (size_t slot = 0; found->counts[i] > 0 && slot < coding->slots; slot++)
            mean[slot] += row[slot] * (found->counts[i] / found->total);
    }
    free(ranks);
    return true;
}
