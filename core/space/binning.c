#include "core/space/binning.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"

/* A cell of a table of two numbers expects at least CELL_ROWS rows. */
enum { NUMBER_BINS_MAX = 8, CELL_ROWS = 12, CATEGORY_BINS = 12 };
/* The pairs of columns times the rows stay under this. */
enum { WORK_MAX = 1 << 26 };

static double cell_of(const Draft *draft, size_t col, size_t row, size_t rows) {
    return sample_at(draft, row * draft->survey.sample.rows / rows, col);
}

/* Equal values stay together, in the quantile that holds their middle. */
static void bin_number(const Draft *draft, size_t col, size_t rows, Binned *binned) {
    double *sorted = draft->values, starts[NUMBER_BINS_MAX];
    size_t count = 0,
           quantiles = (size_t)fmin(fmax(sqrt((double)rows / CELL_ROWS), 2), NUMBER_BINS_MAX);
    for (size_t row = 0; row < rows; row++)
        if (!isnan(sorted[count] = cell_of(draft, col, row, rows)))
            count++;
    sort_values(sorted, count);
    binned->count = 0;
    for (size_t first = 0, end = 0, last = quantiles; first < count; first = end) {
        while (end < count && sorted[end] == sorted[first])
            end++;
        size_t quantile = (first + end) * quantiles / (2 * count);
        if (quantile != last)
            starts[binned->count++] = sorted[first];
        last = quantile;
    }
    for (size_t row = 0; row < rows; row++) {
        double cell = cell_of(draft, col, row, rows);
        uint8_t bin = 0;
        for (size_t i = 1; i < binned->count; i++)
            bin += cell >= starts[i];
        binned->bins[row] = isnan(cell) ? NO_BIN : bin;
    }
}

/* The commonest values have a bin each, and the others share the last. */
static bool bin_category(const Draft *draft, size_t col, size_t rows, Binned *binned) {
    const Frequencies *found = &draft->survey.frequencies[col];
    uint32_t *ranks;
    if (!frequencies_rank(found, &ranks, draft->error))
        return false;
    binned->count = size_min(found->distinct, CATEGORY_BINS);
    for (size_t row = 0; row < rows; row++) {
        size_t place = frequencies_place(found, cell_of(draft, col, row, rows));
        binned->bins[row] =
            place < found->size ? size_min(ranks[place], CATEGORY_BINS - 1) : NO_BIN;
    }
    free(ranks);
    return true;
}

void bin_values(const Draft *draft, size_t col, size_t merged, size_t rows, Binned *binned) {
    const Frequencies *found = &draft->survey.frequencies[col];
    binned->count = (found->distinct + merged - 1) / merged;
    binned->source = col;
    for (size_t row = 0; row < rows; row++) {
        size_t place = frequencies_place(found, cell_of(draft, col, row, rows)), below = 0;
        for (size_t i = 0; i < place; i++)
            below += found->counts[i] > 0;
        binned->bins[row] = place < found->size ? below / merged : NO_BIN;
    }
}

void bin_gaps(const Draft *draft, size_t col, size_t rows, Binned *binned) {
    binned->count = 2;
    binned->source = col;
    for (size_t row = 0; row < rows; row++)
        binned->bins[row] = isnan(cell_of(draft, col, row, rows)) != 0;
}

static bool is_binned(const Draft *draft, size_t col) {
    uint64_t form = coding_of(draft, col)->form;
    return form != FORM_UNUSED && form != FORM_DIRECTION && form != FORM_SHARE;
}

static void list_columns(const Draft *draft, Binning *bins) {
    size_t all = 0, cols = draft->data->cols;
    for (size_t col = 0; col < cols; col++)
        all += is_binned(draft, col);
    size_t partners = 0;
    bins->count = bins->partner_count = size_min(all, PARTNERS_MAX);
    for (size_t col = 0, index = 0; col < cols; col++) {
        if (!is_binned(draft, col))
            continue;
        if (index++ == partners * all / bins->partner_count)
            bins->columns[partners++].source = col;
        else if (form_has_levels(coding_of(draft, col)->form) &&
                 bins->count < 2 * (size_t)PARTNERS_MAX)
            bins->columns[bins->count++].source = col;
    }
}

bool binning_create(const Draft *draft, Binning *bins) {
    *bins = (Binning){0};
    if (!NEW_ZEROED(bins->columns, 2 * (size_t)PARTNERS_MAX, draft->error))
        return false;
    list_columns(draft, bins);
    size_t pairs = size_max(bins->count * bins->partner_count, 1);
    bins->rows = size_min(draft->survey.sample.rows, WORK_MAX / pairs);
    bool ok = NEW(bins->cells, bins->count * bins->rows, draft->error);
    for (size_t i = 0; ok && i < bins->count; i++) {
        Binned *binned = &bins->columns[i];
        binned->bins = bins->cells + i * bins->rows;
        if (form_has_levels(coding_of(draft, binned->source)->form))
            ok = bin_category(draft, binned->source, bins->rows, binned);
        else
            bin_number(draft, binned->source, bins->rows, binned);
        ok = ok && task_check(draft->task);
    }
    return ok;
}

void binning_free(Binning *bins) {
    free(bins->columns);
    free(bins->cells);
    *bins = (Binning){0};
}
