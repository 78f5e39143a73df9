/* Clusters show as dependence between columns. So a column counts by the information that it shares
 * with the others, and one that shares none is left out. */
#include "core/space/binning.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/space/tuning.h"

typedef struct {
    Draft *draft;
    Binning bins;
    Dependence *pairs; /* a binned column: an item for each partner */
    double inflation;
} Scales;

static double shared_by(const Scales *scales, const Dependence *row, double evidence) {
    return dependence_shared(row, scales->bins.partner_count, scales->bins.rows, scales->inflation,
                             evidence);
}

static double shared_by_column(const Scales *scales, size_t index, double evidence) {
    return shared_by(scales, scales->pairs + index * scales->bins.partner_count, evidence);
}

/* The mean that weighs each column by itself, so that idle ones do not lower it. */
static double typical_share(const Scales *scales, double evidence) {
    double sum = 0, squares = 0;
    for (size_t i = 0; i < scales->bins.count; i++) {
        double shared = shared_by_column(scales, i, evidence);
        sum += shared;
        squares += shared * shared;
    }
    return sum > 0 ? squares / sum : 0;
}

/* A named scale is the user's word on the numbers, and among very many a stray one does no harm. */
static bool is_weighed_here(const Scales *scales, size_t col) {
    const Draft *draft = scales->draft;
    return !has_importance(draft, col) &&
           (form_has_levels(coding_of(draft, col)->form) ||
            (draft->used->scale == SCALE_AUTO && scales->bins.partner_count < PARTNERS_MAX));
}

/* A weight multiplies distances, so its square is the column's part of a variance or a likelihood.
 */
static double weight_for_graph(double ratio) {
    return sqrt(fmin(ratio / FULL_SHARE, 1));
}

static double weight_for_classes(double ratio) {
    return pow(fmin(ratio / FULL_SHARE, 1), 0.25);
}

static void set_weights(const Scales *scales, double evidence, double (*weight_for)(double)) {
    double typical = typical_share(scales, evidence);
    for (size_t i = 0; i < scales->bins.count; i++) {
        size_t col = scales->bins.columns[i].source;
        if (is_weighed_here(scales, col))
            coding_of(scales->draft, col)->weight =
                weight_for(shared_by_column(scales, i, evidence) / typical);
    }
}

/* Whether a cell is blank counts as far as that depends on the values in other columns. */
static bool weigh_gaps(const Scales *scales) {
    Draft *draft = scales->draft;
    const Binning *bins = &scales->bins;
    double typical = typical_share(scales, EVIDENCE_FOR_CLASSES);
    Binned gaps = {0};
    bool ok = NEW(gaps.bins, bins->rows, draft->error);
    for (size_t i = 0; ok && i < bins->count; i++) {
        size_t col = bins->columns[i].source;
        if (draft->survey.missing[col] == 0 || coding_of(draft, col)->slots == 0)
            continue;
        Dependence row[PARTNERS_MAX];
        bin_gaps(draft, col, bins->rows, &gaps);
        ok = dependence_measure(&gaps, 1, bins->columns, bins->partner_count, bins->rows, row,
                                draft->task);
        if (ok)
            coding_of(draft, col)->gap =
                weight_for_classes(shared_by(scales, row, EVIDENCE_FOR_ANY) / typical);
    }
    free(gaps.bins);
    return ok;
}

static bool is_categorical(const Draft *draft) {
    double categories = 0, all = 0;
    size_t used = 0;
    for (size_t col = 0; col < draft->data->cols; col++) {
        const Coding *coding = coding_of(draft, col);
        double weight =
            has_importance(draft, col) ? draft->data->features[col].importance : coding->weight;
        categories += form_has_levels(coding->form) ? weight * weight : 0;
        all += weight * weight;
        used += weight > 0;
    }
    return used > 1 && categories >= CATEGORICAL_SHARE * all;
}

/* Where nothing is shared, numbers may still have gaps of their own. A category would only repeat
 * itself, and what was taken for a code is a number again. */
static void prefer_numbers(Draft *draft) {
    size_t idle = count_form(draft, FORM_CODES) + count_form(draft, FORM_UNUSED);
    for (size_t col = 0; idle < draft->data->cols && col < draft->data->cols; col++) {
        Coding *coding = coding_of(draft, col);
        if (coding->form == FORM_CODES && !has_importance(draft, col))
            coding->weight = 0;
        else if (coding->form == FORM_STEPS)
            *coding = (Coding){FORM_LINEAR, .slots = 1, .gain = 1, .factor = 1, .weight = 1};
    }
}

static bool weigh_by_shares(const Scales *scales) {
    Draft *draft = scales->draft;
    if (typical_share(scales, EVIDENCE_FOR_ANY) == 0) {
        prefer_numbers(draft);
        draft->space->categorical = is_categorical(draft);
        return true;
    }
    set_weights(scales, EVIDENCE_FOR_GRAPH, weight_for_graph);
    draft->space->categorical = is_categorical(draft);
    if (!draft->space->categorical)
        return true;
    set_weights(scales, EVIDENCE_FOR_CLASSES, weight_for_classes);
    return weigh_gaps(scales);
}

/* The two halves of a place count alike. */
static void drop_weightless(Draft *draft) {
    for (size_t col = 0; col < draft->data->cols; col++) {
        Coding *coding = coding_of(draft, col);
        if (coding->form == FORM_LATITUDE || coding->form == FORM_LONGITUDE)
            coding->weight = fmax(coding->weight, coding_of(draft, coding->partner)->weight);
        if (coding->weight == 0 && coding->gap == 0)
            leave_unused(draft, col);
    }
}

static bool has_anything_to_weigh(const Draft *draft) {
    size_t levels = count_form(draft, FORM_CODES) + count_form(draft, FORM_STEPS);
    size_t used = draft->data->cols - count_form(draft, FORM_UNUSED);
    return draft->survey.sample.rows >= LEARNING_ROWS &&
           (levels > 0 || (draft->used->scale == SCALE_AUTO && used > 2 && used < PARTNERS_MAX));
}

bool weigh_columns(Draft *draft) {
    if (!has_anything_to_weigh(draft)) {
        draft->space->categorical = is_categorical(draft);
        return true;
    }
    Scales scales = {.draft = draft};
    const Binning *bins = &scales.bins;
    bool ok = binning_create(draft, &scales.bins) &&
              NEW(scales.pairs, bins->count * bins->partner_count, draft->error) &&
              dependence_measure(bins->columns, bins->count, bins->columns, bins->partner_count,
                                 bins->rows, scales.pairs, draft->task);
    if (ok)
        scales.inflation =
            dependence_inflation(scales.pairs, bins->count, bins->partner_count, bins->rows);
    ok = ok && weigh_by_shares(&scales);
    if (ok)
        drop_weightless(draft);
    binning_free(&scales.bins);
    free(scales.pairs);
    return ok;
}
