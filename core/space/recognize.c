/* Tables whose columns are one thing together: a vector, or the counts of one sample. */
#include "core/space/draft.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/space/tuning.h"

/* How many columns vary, or 0 unless all of those are plain numbers without gaps. */
static size_t count_plain_numbers(const Draft *draft) {
    size_t count = 0;
    for (size_t col = 0; col < draft->data->cols; col++) {
        if (!draft_varies(draft, col))
            continue;
        if (dataset_kind(draft->data, col) != FEATURE_NUMBER || draft->survey.missing[col] > 0)
            return 0;
        count++;
    }
    return count;
}

static bool repeats_an_extreme(const Draft *draft, size_t col) {
    Ranges ranges = draft->survey.ranges;
    size_t rows = draft->survey.sample.rows, extremes = 0;
    for (size_t row = 0; row < rows; row++) {
        double cell = sample_at(draft, row, col);
        extremes += cell == ranges.lowest[col] || cell == ranges.highest[col];
    }
    return extremes > 2 + rows / 100;
}

/* Most coordinates of an embedding take both signs and have no bounds, and none dwarfs the rest. */
bool holds_embeddings(const Draft *draft) {
    enum { WIDEST = 10 };
    Ranges ranges = draft->survey.ranges;
    size_t cols = count_plain_numbers(draft), free_cols = 0;
    double widest = 0, widths = 0;
    for (size_t col = 0; cols >= EMBEDDING_COLUMNS && col < draft->data->cols; col++) {
        free_cols +=
            ranges.lowest[col] < 0 && ranges.highest[col] > 0 && !repeats_an_extreme(draft, col);
        widest = fmax(widest, ranges.highest[col] - ranges.lowest[col]);
        widths += ranges.highest[col] - ranges.lowest[col];
    }
    return 10 * free_cols > 9 * cols && widest < WIDEST * widths / (double)cols;
}

/* Ratings are whole too, but their total matters. Many of their columns reach the scale's top. */
static bool holds_ratings(const Draft *draft, size_t cols) {
    const double *highest = draft->survey.ranges.highest;
    double top = 0;
    size_t reaching = 0;
    for (size_t col = 0; col < draft->data->cols; col++)
        top = draft_varies(draft, col) ? fmax(top, highest[col]) : top;
    for (size_t col = 0; col < draft->data->cols; col++)
        reaching += draft_varies(draft, col) && highest[col] == top;
    return top <= HIGHEST_RATING && 4 * reaching > cols;
}

/* Puts each row's total into `values`. False unless the cells are counts, a tenth of them zeros. */
static bool add_up_counts(const Draft *draft, size_t cols) {
    size_t rows = draft->survey.sample.rows, zeros = 0;
    for (size_t row = 0; row < rows; row++) {
        draft->values[row] = 0;
        for (size_t col = 0; col < draft->data->cols; col++) {
            if (!draft_varies(draft, col))
                continue;
            double cell = sample_at(draft, row, col);
            if (cell < 0 || cell != trunc(cell))
                return false;
            zeros += cell == 0;
            draft->values[row] += cell;
        }
    }
    return 10 * zeros >= rows * cols;
}

bool holds_counts(const Draft *draft) {
    size_t cols = count_plain_numbers(draft), rows = draft->survey.sample.rows;
    if (cols < COUNT_COLUMNS || holds_ratings(draft, cols) || !add_up_counts(draft, cols))
        return false;
    double shallow = select_rank(draft->values, rows, rows / 10);
    return select_rank(draft->values, rows, rows - 1 - rows / 10) > UNEQUAL_DEPTH * shallow;
}
