#include "core/describe/summary.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/select.h"

enum { DECILES = 10, DECILE_SAMPLE = 1000 };

typedef struct {
    const Dataset *values;
    size_t col;
    bool categorical;
    size_t bins;          /* its levels, or its deciles */
    double ends[DECILES]; /* of the deciles */
    double origin;        /* a number's sums are taken from here, to keep their digits */
    double *all, *own;    /* a bin: its weight in the table, and in the rows at hand */
    double *scratch;
} Column;

/* Of the cells that are not missing. In long double, where squares do not overflow. */
typedef struct {
    double weight, missing;
    long double sum, squares;
} Moments;

static void find_deciles(Column *column, const uint32_t *rows, size_t count) {
    double cells[DECILE_SAMPLE];
    size_t found = 0, step = count / DECILE_SAMPLE + 1;
    for (size_t i = 0; i < count; i += step) {
        cells[found] = dataset_cell(column->values, rows[i], column->col);
        found += !isnan(cells[found]);
    }
    sort_values(cells, found);
    for (size_t i = 0; i < DECILES && found > 0; i++)
        column->ends[i] = cells[(i + 1) * (found - 1) / DECILES];
    column->origin = column->ends[DECILES / 2];
}

static size_t decile_of(const Column *column, double cell) {
    size_t decile = 0;
    for (size_t i = 0; i + 1 < DECILES; i++)
        decile += cell > column->ends[i];
    return decile;
}

static Moments tally(const Column *column, const uint32_t *rows, size_t count, double *bins) {
    Moments moments = {0};
    memset(bins, 0, column->bins * sizeof *bins);
    for (size_t i = 0; i < count; i++) {
        double cell = dataset_cell(column->values, rows[i], column->col);
        double weight = weight_of_row(column->values, rows[i]);
        if (column->categorical ? !is_level(cell, column->bins) : !isfinite(cell)) {
            moments.missing += weight;
            continue;
        }
        long double offset = (long double)cell - column->origin;
        bins[column->categorical ? (size_t)cell : decile_of(column, cell)] += weight;
        moments.weight += weight;
        moments.sum += weight * offset;
        moments.squares += weight * offset * offset;
    }
    return moments;
}

/* The sum of squared distances from the mean. A level is a column of 0s and 1s. */
static long double scatter_of(const Column *column, Moments moments, const double *bins) {
    if (moments.weight == 0)
        return 0;
    if (!column->categorical)
        return moments.squares - moments.sum * moments.sum / moments.weight;
    double scatter = moments.weight;
    for (size_t level = 0; level < column->bins; level++)
        scatter -= bins[level] * (bins[level] / moments.weight);
    return scatter;
}

static double contrast_of(const Column *column, double own, double all) {
    double running = 0, widest = 0, apart = 0;
    for (size_t bin = 0; bin < column->bins && own > 0 && all - own > 1e-9 * all; bin++) {
        double lead = column->own[bin] / own - (column->all[bin] - column->own[bin]) / (all - own);
        running += lead;
        widest = fmax(widest, fabs(running));
        apart += fabs(lead) / 2;
    }
    return column->categorical ? apart : widest;
}

static void offer_share(Summary *summary, LevelShare share) {
    size_t place = summary->share_count;
    for (; place > 0 && summary->shares[place - 1].share < share.share; place--)
        if (place < SHARES_MAX)
            summary->shares[place] = summary->shares[place - 1];
    if (place < SHARES_MAX)
        summary->shares[place] = share;
    summary->share_count = size_min(summary->share_count + 1, SHARES_MAX);
}

static Summary summary_of(const Column *column, const uint32_t *rows, size_t count, Moments own,
                          Moments all) {
    Summary summary = {.missing = own.missing > 0 ? own.missing / (own.missing + own.weight) : 0,
                       .contrast = contrast_of(column, own.weight, all.weight)};
    if (!column->categorical) {
        summary.mean = (double)(column->origin + own.sum / own.weight);
        summary.range = range_of(column->values, column->col, rows, count, column->scratch);
        summary.range.median = summary.range.median / 2 + summary.range.upper_median / 2;
    }
    for (size_t level = 0; column->categorical && level < column->bins; level++)
        if (column->own[level] > 0)
            offer_share(&summary, (LevelShare){level, column->own[level] / own.weight,
                                               column->all[level] / all.weight});
    return summary;
}

static void summarize(Column *column, const Grouping *groups, size_t clusters,
                      ColumnSummary *summary) {
    size_t rows = groups->starts[clusters + 1];
    if (!column->categorical)
        find_deciles(column, groups->order, rows);
    Moments all = tally(column, groups->order, rows, column->all);
    memcpy(column->own, column->all, column->bins * sizeof *column->own);
    summary->overall = summary_of(column, groups->order, rows, all, all);
    long double within = 0, total = scatter_of(column, all, column->all);
    for (size_t group = 0; group <= clusters; group++) {
        const uint32_t *members = groups->order + groups->starts[group];
        Moments own = tally(column, members, grouping_size(groups, group), column->own);
        within += scatter_of(column, own, column->own);
        if (group < clusters)
            summary->clusters[group] =
                summary_of(column, members, grouping_size(groups, group), own, all);
    }
    summary->explained = total > 0 ? (double)(1 - within / total) : 0;
}

bool summarize_column(const Dataset *values, size_t col, const Grouping *groups, size_t clusters,
                      ColumnSummary *summary, Error *error) {
    *summary = (ColumnSummary){0};
    Column column = {values, col, .categorical = dataset_is_categorical(values, col)};
    column.bins = column.categorical ? values->features[col].levels : DECILES;
    column.scratch = range_scratch(values, groups->starts[clusters + 1], error);
    bool ok = column.scratch && NEW(column.all, column.bins, error) &&
              NEW(column.own, column.bins, error) && NEW(summary->clusters, clusters, error);
    if (ok)
        summarize(&column, groups, clusters, summary);
    free(column.scratch);
    free(column.all);
    free(column.own);
    return ok;
}
