#include "core/describe/histograms.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"

enum { COLUMNS_MAX = 32, SAMPLE_ROWS = 30000, SAMPLE_CELLS = 1 << 20, ROWS_PER_BRANCH = 30 };

typedef struct {
    const Dataset *values;
    size_t branches;
    int32_t *leaves; /* a row */
    RowSample sample;
    double *stands_for; /* a branch: its rows for each one in the sample */
} Survey;

static bool draw_sample(const Clustering *clustering, Survey *survey, Error *error) {
    size_t limit = size_min(SAMPLE_ROWS, SAMPLE_CELLS / size_max(survey->values->cols, 1));
    size_t *drawn = NULL;
    if (!NEW(survey->leaves, clustering->rows, error) ||
        !NEW_ZEROED(survey->stands_for, survey->branches, error))
        return false;
    for (size_t row = 0; row < clustering->rows; row++) {
        survey->leaves[row] = leaf_of_row(clustering, row);
        if (survey->leaves[row] != LABEL_NOISE)
            survey->stands_for[survey->leaves[row]]++;
    }
    Clustering by_leaf = {
        .rows = clustering->rows, .clusters = survey->branches, .labels = survey->leaves};
    if (!rows_sample(&by_leaf, size_max(limit, ROWS_PER_BRANCH * survey->branches), &survey->sample,
                     error) ||
        !NEW_ZEROED(drawn, survey->branches + 1, error))
        return false;
    for (size_t i = 0; i < survey->sample.count; i++)
        drawn[group_of_row(&by_leaf, survey->sample.rows[i])]++;
    for (size_t branch = 0; branch < survey->branches; branch++)
        survey->stands_for[branch] /= (double)size_max(drawn[branch], 1);
    free(drawn);
    return true;
}

/* The share of a column's variance that lies between the leaves. `sums` has two a branch. */
static double share_between_leaves(const Survey *survey, size_t col, double *sums) {
    double origin = NAN, sum = 0, squares = 0, count = 0, between = 0;
    memset(sums, 0, 2 * survey->branches * sizeof *sums);
    for (size_t i = 0; i < survey->sample.count; i++) {
        int32_t leaf = survey->leaves[survey->sample.rows[i]];
        double cell = dataset_cell(survey->values, survey->sample.rows[i], col);
        if (isnan(cell) || leaf == LABEL_NOISE)
            continue;
        origin = isnan(origin) ? cell : origin;
        sums[leaf] += cell - origin;
        sums[survey->branches + leaf]++;
        sum += cell - origin;
        squares += (cell - origin) * (cell - origin);
        count++;
    }
    for (size_t branch = 0; branch < survey->branches; branch++)
        between += sums[branch] * sums[branch] / fmax(sums[survey->branches + branch], 1);
    return fmax((between - sum * sum / count) / (squares - sum * sum / count), 0);
}

typedef struct {
    size_t col;
    double merit;
} Candidate;

static int better_first(const void *left, const void *right) {
    const Candidate *a = left, *b = right;
    if (a->merit != b->merit)
        return a->merit < b->merit ? 1 : -1;
    return (a->col > b->col) - (a->col < b->col);
}

static bool choose_columns(const Survey *survey, Histograms *histograms, Task *task) {
    const Dataset *values = survey->values;
    Error *error = &task->error;
    Candidate *candidates = NULL;
    double *sums = NULL;
    size_t count = 0;
    bool ok = NEW(candidates, values->cols, error) && NEW(sums, 2 * survey->branches, error);
    for (size_t col = 0; ok && col < values->cols; col++) {
        if (dataset_kind(values, col) == FEATURE_EMBEDDING)
            continue;
        bool judged = values->cols > COLUMNS_MAX && dataset_kind(values, col) != FEATURE_CATEGORY;
        candidates[count++] =
            (Candidate){col, judged ? share_between_leaves(survey, col, sums) : 1};
        ok = task_check(task);
    }
    if (ok)
        qsort(candidates, count, sizeof *candidates, better_first);
    histograms->count = size_min(count, COLUMNS_MAX);
    ok = ok && NEW(histograms->bins, histograms->count, error);
    for (size_t i = 0; ok && i < histograms->count; i++)
        ok = bins_create(values, candidates[i].col, &survey->sample, &histograms->bins[i], error);
    free(candidates);
    free(sums);
    return ok;
}

static bool make_room(size_t branches, Histograms *histograms, Error *error) {
    size_t width = 1;
    if (!NEW(histograms->offsets, histograms->count, error))
        return false;
    for (size_t i = 0; i < histograms->count; i++) {
        histograms->offsets[i] = width;
        width += histograms->bins[i].count + 2;
    }
    return matrix_create(&histograms->weights, branches + 1, width, error);
}

static void count_row(const Survey *survey, size_t row, Histograms *histograms) {
    int32_t leaf = survey->leaves[row];
    if (leaf == LABEL_NOISE)
        return;
    double weight = survey->stands_for[leaf] * weight_of_row(survey->values, row);
    double *weights = matrix_row(&histograms->weights, (size_t)leaf);
    weights[0] += weight;
    for (size_t i = 0; i < histograms->count; i++) {
        const Bins *bins = &histograms->bins[i];
        double cell = dataset_cell(survey->values, row, bins->col);
        if (!isnan(cell))
            weights[histograms->offsets[i] + 1 + size_min(bin_of(bins, cell), bins->count)] +=
                weight;
    }
}

static void add_up_bins(const Histograms *histograms, double *row) {
    for (size_t i = 0; row[0] > 0 && i < histograms->count; i++) {
        double *totals = row + histograms->offsets[i], total = 0;
        for (size_t bin = 1; bin <= histograms->bins[i].count + 1; bin++)
            totals[bin] = total += totals[bin];
    }
}

static void add_up_branches(const Clustering *clustering, Matrix *weights) {
    for (size_t branch = weights->rows - 1; branch-- > 0;) {
        int32_t parent = branch_parent(clustering, branch);
        double *above =
            matrix_row(weights, parent == NO_BRANCH ? weights->rows - 1 : (size_t)parent);
        for (size_t i = 0; i < weights->cols; i++)
            above[i] += matrix_row(weights, branch)[i];
    }
}

bool histograms_create(const Clustering *clustering, const Dataset *values, Histograms *histograms,
                       Task *task) {
    *histograms = (Histograms){0};
    Survey survey = {.values = values, .branches = branch_count(clustering)};
    bool ok = draw_sample(clustering, &survey, &task->error) &&
              choose_columns(&survey, histograms, task) &&
              make_room(survey.branches, histograms, &task->error);
    for (size_t i = 0; ok && i < survey.sample.count; i++)
        count_row(&survey, survey.sample.rows[i], histograms);
    for (size_t branch = 0; ok && branch < survey.branches; branch++)
        add_up_bins(histograms, matrix_row(&histograms->weights, branch));
    if (ok)
        add_up_branches(clustering, &histograms->weights);
    else
        histograms_free(histograms);
    free(survey.leaves);
    free(survey.sample.rows);
    free(survey.stands_for);
    return ok;
}

void histograms_free(Histograms *histograms) {
    free(histograms->bins);
    free(histograms->offsets);
    matrix_free(&histograms->weights);
    *histograms = (Histograms){0};
}
