/* The bins of each column, and the counting of rows into them. */
#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/model/drift.h"
#include "core/model/sample.h"

/* Shares are then known to about .01. */
enum { SAMPLED_ROWS = 8192 };
enum { BIN_OTHER = DRIFT_EDGES - 1, BIN_UNSEEN, BIN_GAP };

/* Equal values among sorted ones. */
typedef struct {
    size_t first, count;
} Run;

static Run run_at(const double *sorted, size_t count, size_t at) {
    Run run = {at, 1};
    while (run.first > 0 && sorted[run.first - 1] == sorted[at])
        run = (Run){run.first - 1, run.count + 1};
    while (run.first + run.count < count && sorted[run.first + run.count] == sorted[at])
        run.count++;
    return run;
}

static Run longest_run(const double *sorted, size_t count) {
    Run longest = {0};
    for (size_t at = 0; at < count;) {
        Run run = run_at(sorted, count, at);
        longest = run.count > longest.count ? run : longest;
        at += run.count;
    }
    return longest;
}

/* Edges lie halfway between values, so that rounding moves no row to another bin. The edge before
 * the first value, or after the last, mirrors the one on its other side. */
static double edge_before(const double *sorted, size_t count, size_t at) {
    if (at > 0 && at < count)
        return sorted[at - 1] / 2 + sorted[at] / 2;
    Run run = run_at(sorted, count, at ? count - 1 : 0);
    double value = sorted[run.first], step = fmax(fabs(value), 1) / 100;
    if (run.count < count)
        step = fabs(value / 2 - sorted[at ? run.first - 1 : run.count] / 2);
    return at ? value + step : value - step;
}

/* The commonest value gets a bin of its own, and the other edges are quantiles of the rest. */
static void place_edges(const double *sorted, size_t count, double *edges) {
    Run mode = longest_run(sorted, count);
    size_t rest = count - mode.count;
    edges[0] = edge_before(sorted, count, mode.first);
    edges[1] = edge_before(sorted, count, mode.first + mode.count);
    for (size_t i = 2; i < DRIFT_EDGES; i++) {
        size_t at = (i - 2) * rest / (DRIFT_EDGES - 3);
        at += at >= mode.first ? mode.count : 0;
        edges[i] = edge_before(sorted, count, at < count ? run_at(sorted, count, at).first : count);
    }
    sort_values(edges, DRIFT_EDGES);
}

/* Lists the commonest codes that occur twice or more, and tells how many occur once. */
static size_t list_codes(const double *sorted, size_t count, double *codes) {
    size_t counts[BIN_OTHER] = {0}, singles = 0;
    for (size_t at = 0; at < count;) {
        Run run = run_at(sorted, count, at);
        size_t least = 0;
        for (size_t i = 1; i < BIN_OTHER; i++)
            least = counts[i] < counts[least] ? i : least;
        if (run.count > size_max(counts[least], 1)) {
            counts[least] = run.count;
            codes[least] = sorted[at];
        }
        singles += run.count == 1;
        at += run.count;
    }
    sort_values(codes, DRIFT_EDGES);
    return singles;
}

static size_t bin_of(const DriftBaseline *baseline, size_t col, double cell) {
    const double *edges = baseline->edges + col * DRIFT_EDGES;
    size_t below = 0;
    if (isnan(cell))
        return BIN_GAP;
    for (size_t i = 0; i < DRIFT_EDGES; i++)
        below += edges[i] < cell;
    if (baseline->levels[col] == 0)
        return below;
    if (cell >= (double)baseline->levels[col])
        return BIN_UNSEEN;
    return below < BIN_OTHER && edges[below] == cell ? below : BIN_OTHER;
}

/* Each bin's middle rank among the fitted rows, with a mean of 0 and a variance of 1. A gap, and
 * any value of a category, has 0. */
static void rank_bins(const DriftBaseline *baseline, size_t col, double *ranks) {
    const double *counts = baseline->fitted.counts + col * DRIFT_BINS;
    double total = 0, below = 0, variance = 0;
    for (size_t bin = 0; bin < BIN_GAP; bin++)
        total += counts[bin];
    memset(ranks, 0, DRIFT_BINS * sizeof *ranks);
    for (size_t bin = 0; bin < BIN_GAP && total > 0 && baseline->levels[col] == 0; bin++) {
        ranks[bin] = (below + counts[bin] / 2) / total - 0.5;
        variance += ranks[bin] * ranks[bin] * counts[bin] / total;
        below += counts[bin];
    }
    for (size_t bin = 0; bin < BIN_GAP; bin++)
        ranks[bin] = variance > 0 ? ranks[bin] / sqrt(variance) : 0;
}

static void count_pairs(const DriftBaseline *baseline, const Dataset *data, size_t sampled,
                        double *products) {
    size_t paired = size_min(baseline->cols, DRIFT_PAIRED_MAX);
    double ranks[DRIFT_PAIRED_MAX][DRIFT_BINS], own[DRIFT_PAIRED_MAX];
    double weight = (double)data->rows / (double)sampled;
    for (size_t col = 0; col < paired; col++)
        rank_bins(baseline, col, ranks[col]);
    for (size_t i = 0; i < sampled; i++) {
        size_t row = sampled_row(i, sampled, data->rows);
        double *sums = products;
        for (size_t col = 0; col < paired; col++) {
            own[col] = ranks[col][bin_of(baseline, col, dataset_cell(data, row, col))];
            for (size_t other = 0; other < col; other++, sums += 2) {
                double product = own[col] * own[other];
                sums[0] += weight * product;
                sums[1] += weight * product * product;
            }
        }
    }
}

bool drift_count(const DriftBaseline *baseline, const Dataset *data, size_t outside,
                 DriftCounts *counts, Task *task) {
    size_t cols = baseline->cols, sampled = size_min(data->rows, SAMPLED_ROWS);
    if (cols == 0 || sampled == 0)
        return true;
    if (!counts->counts && !(NEW_ZEROED(counts->products, drift_products(cols), &task->error) &&
                             NEW_ZEROED(counts->counts, cols * DRIFT_BINS, &task->error)))
        return false;
    double weight = (double)data->rows / (double)sampled;
    for (size_t i = 0; i < sampled && !task_canceled(task); i++) {
        size_t row = sampled_row(i, sampled, data->rows);
        for (size_t col = 0; col < cols; col++)
            counts
                ->counts[col * DRIFT_BINS + bin_of(baseline, col, dataset_cell(data, row, col))] +=
                weight;
    }
    count_pairs(baseline, data, sampled, counts->products);
    counts->rows += (double)data->rows;
    counts->sampled += (double)sampled;
    counts->outside += (double)outside;
    return task_check(task);
}

void drift_counts_free(DriftCounts *counts) {
    free(counts->counts);
    free(counts->products);
    *counts = (DriftCounts){0};
}

/* Tells how many sampled values of a category occur once. `values` is room for the sample. */
static size_t fit_column(const Dataset *data, size_t col, double *values, DriftBaseline *baseline) {
    size_t sampled = size_min(data->rows, SAMPLED_ROWS), count = 0;
    double *edges = baseline->edges + col * DRIFT_EDGES;
    for (size_t i = 0; i < sampled; i++) {
        values[count] = dataset_cell(data, sampled_row(i, sampled, data->rows), col);
        count += !isnan(values[count]);
    }
    sort_values(values, count);
    for (size_t i = 0; i < DRIFT_EDGES; i++)
        edges[i] = INFINITY;
    if (dataset_is_categorical(data, col)) {
        baseline->levels[col] = size_max(data->features[col].levels, 1);
        return list_codes(values, count, edges);
    }
    if (count > 0)
        place_edges(values, count, edges);
    return 0;
}

/* New values turn up about as often as values that were seen once (Good, 1953), and at most as
 * often as that if all rows were counted. */
static void expect_unseen(DriftCounts *fitted, size_t col, size_t singles) {
    double *counts = fitted->counts + col * DRIFT_BINS;
    double unseen = fmin((double)singles * fitted->rows / fitted->sampled, counts[BIN_OTHER]);
    counts[BIN_OTHER] -= unseen;
    counts[BIN_UNSEEN] += unseen;
}

bool drift_baseline_fit(const Dataset *data, double outside, DriftBaseline *baseline, Task *task) {
    Error *error = &task->error;
    *baseline = (DriftBaseline){.cols = data->cols};
    double *values = NULL;
    size_t *singles = NULL;
    bool ok = NEW(values, SAMPLED_ROWS, error) && NEW(singles, data->cols, error) &&
              NEW_ZEROED(baseline->levels, data->cols, error) &&
              NEW(baseline->edges, data->cols * DRIFT_EDGES, error);
    for (size_t col = 0; ok && col < data->cols; col++) {
        singles[col] = fit_column(data, col, values, baseline);
        ok = task_check(task);
    }
    ok = ok && drift_count(baseline, data, 0, &baseline->fitted, task);
    for (size_t col = 0; ok && col < data->cols; col++)
        expect_unseen(&baseline->fitted, col, singles[col]);
    baseline->fitted.outside = outside * (double)data->rows;
    free(values);
    free(singles);
    return ok;
}

void drift_baseline_free(DriftBaseline *baseline) {
    free(baseline->levels);
    free(baseline->edges);
    drift_counts_free(&baseline->fitted);
    *baseline = (DriftBaseline){0};
}
