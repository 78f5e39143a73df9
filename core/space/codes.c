/* Whole numbers that stand for categories: those with a handful of values, and those whose order
 * says nothing of the other columns. */
#include "core/space/binning.h"

#include "core/base/memory.h"
#include "core/space/tuning.h"

static size_t count_values(const Draft *draft, size_t col) {
    return coding_of(draft, col)->form == FORM_LINEAR ? draft->survey.frequencies[col].distinct : 0;
}

static double shared_when_merged(const Draft *draft, const Binning *bins, size_t col, size_t merged,
                                 Binned *scratch, double evidence) {
    Dependence row[PARTNERS_MAX];
    bin_values(draft, col, merged, bins->rows, scratch);
    for (size_t j = 0; j < bins->partner_count; j++)
        row[j] = bins->columns[j].source == col
                     ? (Dependence){0}
                     : dependence_between(scratch, &bins->columns[j], bins->rows);
    return dependence_shared(row, bins->partner_count, bins->rows, 1, evidence);
}

static bool lacks_order(const Draft *draft, const Binning *bins, size_t col, Binned *scratch) {
    return shared_when_merged(draft, bins, col, 2, scratch, 0) <
           ORDER_RETAINED * shared_when_merged(draft, bins, col, 1, scratch, EVIDENCE_FOR_ANY);
}

static bool find_unordered(Draft *draft) {
    Binning bins;
    Binned scratch = {0};
    bool ok = binning_create(draft, &bins) && NEW(scratch.bins, bins.rows, draft->error);
    for (size_t col = 0; ok && col < draft->data->cols; col++)
        if (count_values(draft, col) > 0)
            ok = task_check(draft->task) &&
                 (!lacks_order(draft, &bins, col, &scratch) || form_levels(draft, col));
    free(scratch.bins);
    binning_free(&bins);
    return ok;
}

/* Two columns of numbers are a plane, whatever their values. */
bool find_codes(Draft *draft) {
    size_t numbers = count_form(draft, FORM_LINEAR), doubtful = 0;
    if (draft->survey.sample.rows < LEARNING_ROWS ||
        (numbers <= 2 && numbers + count_form(draft, FORM_UNUSED) == draft->data->cols))
        return true;
    for (size_t col = 0; col < draft->data->cols; col++) {
        size_t values = count_values(draft, col);
        doubtful += values > CODE_LEVELS;
        if (values > 0 && values <= CODE_LEVELS && !form_levels(draft, col))
            return false;
    }
    return doubtful == 0 || find_unordered(draft);
}
