/* Compares the counts of new rows with those of the fitted ones. */
#include "core/model/drift.h"

#include <math.h>

#include "core/base/memory.h"

/* The shifts from which drift is some and strong, and a bound on the chance that rows like the
 * fitted ones are said to have drifted. */
static const double SOME = 0.1, STRONG = 0.25, FALSE_ALARMS = 0.02;

/* A part of a whole, both counted in rows that were looked at. */
typedef struct {
    double part, whole;
} Share;

static double surprise(double seen, double expected) {
    return seen > 0 && expected > 0 ? seen * log(seen / expected) : 0;
}

/* The difference between two shares, or 0 if the log of their likelihood ratio is under `needed`.
 */
static double share_gap(Share a, Share b, double needed) {
    double pooled = (a.part + b.part) / (a.whole + b.whole);
    double evidence = surprise(a.part, a.whole * pooled) + surprise(b.part, b.whole * pooled) +
                      surprise(a.whole - a.part, a.whole * (1 - pooled)) +
                      surprise(b.whole - b.part, b.whole * (1 - pooled));
    return evidence > needed ? a.part / a.whole - b.part / b.whole : 0;
}

typedef struct {
    const DriftCounts *fresh, *fitted;
    double needed; /* the evidence that any one test must reach (Bonferroni) */
} Samples;

typedef struct {
    double counts[DRIFT_BINS], total;
} Binned;

static Binned binned_of(const DriftCounts *counts, size_t col) {
    Binned binned = {.total = counts->sampled};
    for (size_t bin = 0; bin < DRIFT_BINS; bin++)
        binned.counts[bin] =
            counts->counts[col * DRIFT_BINS + bin] * counts->sampled / counts->rows;
    return binned;
}

static void drop_bin(Binned *binned, size_t bin) {
    binned->total -= binned->counts[bin];
    binned->counts[bin] = 0;
}

/* The total variation distance, over the bins from `first` on that clearly differ. */
static double unordered_shift(const Binned *a, const Binned *b, size_t first, double needed) {
    double gained = 0, lost = 0;
    for (size_t bin = first; bin < DRIFT_BINS; bin++) {
        double gap =
            share_gap((Share){a->counts[bin], a->total}, (Share){b->counts[bin], b->total}, needed);
        gained += fmax(gap, 0);
        lost += fmax(-gap, 0);
    }
    return fmax(gained, lost);
}

/* Kuiper's distance: the largest difference in the share of any one range of values. */
static double ordered_shift(const Binned *a, const Binned *b, double needed) {
    double shift = 0;
    for (size_t first = 0; first < DRIFT_BINS && a->total >= 1 && b->total >= 1; first++) {
        Share in_a = {0, a->total}, in_b = {0, b->total};
        for (size_t bin = first; bin < DRIFT_BINS; bin++) {
            in_a.part += a->counts[bin];
            in_b.part += b->counts[bin];
            if (fabs(in_a.part / in_a.whole - in_b.part / in_b.whole) > fmax(shift, SOME))
                shift = fmax(shift, fabs(share_gap(in_a, in_b, needed)));
        }
    }
    return shift;
}

/* In a column that is mostly one value, such as 0, the other values are also judged alone. */
static double column_shift(const Samples *samples, size_t col, bool is_category) {
    Binned fresh = binned_of(samples->fresh, col), fitted = binned_of(samples->fitted, col);
    if (is_category)
        return unordered_shift(&fresh, &fitted, 0, samples->needed);
    double shift = unordered_shift(&fresh, &fitted, DRIFT_BINS - 1, samples->needed);
    drop_bin(&fresh, DRIFT_BINS - 1);
    drop_bin(&fitted, DRIFT_BINS - 1);
    shift = fmax(shift, ordered_shift(&fresh, &fitted, samples->needed));
    for (size_t bin = 0; bin < DRIFT_BINS; bin++)
        if (fitted.counts[bin] > fitted.total / 2) {
            drop_bin(&fresh, bin);
            drop_bin(&fitted, bin);
            return fmax(shift, ordered_shift(&fresh, &fitted, samples->needed));
        }
    return shift;
}

/* Half the change in a pair's rank correlation, or 0 if that may be chance. */
static double pair_shift(const Samples *samples, size_t pair) {
    const DriftCounts *a = samples->fresh, *b = samples->fitted;
    double mean_a = a->products[2 * pair] / a->rows, mean_b = b->products[2 * pair] / b->rows;
    double variance = fmax(a->products[2 * pair + 1] / a->rows - mean_a * mean_a,
                           b->products[2 * pair + 1] / b->rows - mean_b * mean_b);
    double change = fabs(mean_a - mean_b);
    bool is_clear =
        change * change > 2 * samples->needed * variance * (1 / a->sampled + 1 / b->sampled);
    return is_clear ? fmin(change / 2, 1) : 0;
}

/* Columns can keep their values and yet go with the others in a new way, as when two like ones are
 * swapped. Such a column changes many pairs, and its partners only one or two each. */
static void add_pair_shifts(const Samples *samples, size_t cols, MovedColumn *columns) {
    double totals[DRIFT_PAIRED_MAX] = {0}, largest[DRIFT_PAIRED_MAX] = {0}, most = 0;
    size_t paired = size_min(cols, DRIFT_PAIRED_MAX);
    for (size_t col = 0, pair = 0; col < paired; col++)
        for (size_t other = 0; other < col; other++, pair++) {
            double shift = pair_shift(samples, pair);
            if (shift < SOME || columns[col].shift >= STRONG || columns[other].shift >= STRONG)
                continue;
            most = fmax(most, fmax(totals[col] += shift, totals[other] += shift));
            largest[col] = fmax(largest[col], shift);
            largest[other] = fmax(largest[other], shift);
        }
    for (size_t col = 0; col < paired; col++)
        if (totals[col] > most / 3)
            columns[col].shift = fmax(columns[col].shift, largest[col]);
}

static int farthest_first(const void *left, const void *right) {
    const MovedColumn *a = left, *b = right;
    if (a->shift != b->shift)
        return a->shift < b->shift ? 1 : -1;
    return (a->column > b->column) - (a->column < b->column);
}

static Share outside_share(const DriftCounts *counts) {
    return (Share){counts->outside * counts->sampled / counts->rows, counts->sampled};
}

bool drift_judge(const DriftBaseline *baseline, const DriftCounts *counts, Drift *drift,
                 Error *error) {
    size_t cols = baseline->cols;
    *drift = (Drift){.measured = counts->rows >= DRIFT_ROWS_MIN};
    if (!drift->measured)
        return true;
    if (!NEW(drift->moved, cols, error))
        return false;
    size_t tests = cols * DRIFT_BINS + drift_products(cols) / 2;
    Samples samples = {counts, &baseline->fitted, log((double)tests / FALSE_ALARMS)};
    for (size_t col = 0; col < cols; col++)
        drift->moved[col] =
            (MovedColumn){col, column_shift(&samples, col, baseline->levels[col] > 0)};
    add_pair_shifts(&samples, cols, drift->moved);
    qsort(drift->moved, cols, sizeof *drift->moved, farthest_first);
    while (drift->moved_count < cols && drift->moved[drift->moved_count].shift >= SOME)
        drift->moved_count++;
    double shift =
        fmax(drift->moved[0].shift,
             share_gap(outside_share(counts), outside_share(samples.fitted), samples.needed));
    drift->outside = counts->outside / counts->rows;
    drift->verdict = shift >= STRONG ? DRIFT_STRONG : shift >= SOME ? DRIFT_SOME : DRIFT_NONE;
    return true;
}
