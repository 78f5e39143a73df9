#include "core/partition/redraw.h"

#include <string.h>

#include "core/base/axes.h"
#include "core/base/memory.h"
#include "core/partition/kmeans.h"
#include "core/partition/mixture.h"

static const double SETTLED_SHARE = 1e-3;

bool drawing_centers(const Drawing *drawing, Matrix *centers, Error *error) {
    const Matrix *points = drawing->points;
    double *totals = NULL;
    if (!matrix_create(centers, drawing->clusters, points->cols, error) ||
        !NEW_ZEROED(totals, drawing->clusters, error))
        return false;
    for (size_t row = 0; row < points->rows; row++) {
        double weight = drawing->weights ? drawing->weights[row] : 1;
        double *center = matrix_row(centers, drawing->labels[row]);
        double share = weight / (totals[drawing->labels[row]] += weight);
        for (size_t col = 0; col < points->cols; col++)
            center[col] += share * (matrix_row(points, row)[col] - center[col]);
    }
    free(totals);
    return true;
}

bool redraw_by_means(const Drawing *drawing, bool *drawn, Task *task) {
    Matrix centers = {0};
    KMeans run = {0};
    KMeansPlan plan = {.clusters = drawing->clusters,
                       .weights = drawing->weights,
                       .start = KMEANS_GIVEN,
                       .centers = &centers,
                       .tolerance = SETTLED_SHARE};
    bool ok = drawing_centers(drawing, &centers, &task->error) &&
              kmeans(drawing->points, plan, &run, task);
    *drawn = ok && run.occupied == drawing->clusters;
    if (*drawn)
        memcpy(drawing->labels, run.labels, drawing->points->rows * sizeof *run.labels);
    matrix_free(&centers);
    kmeans_free(&run);
    return ok;
}

static bool keep_if_whole(const Drawing *drawing, const int32_t *labels, const float *probabilities,
                          float *certainty, bool *whole, Error *error) {
    size_t rows = drawing->points->rows, occupied = 0;
    bool *seen = NULL;
    if (!NEW_ZEROED(seen, drawing->clusters, error))
        return false;
    for (size_t row = 0; row < rows; row++) {
        occupied += !seen[labels[row]];
        seen[labels[row]] = true;
    }
    free(seen);
    *whole = occupied == drawing->clusters;
    if (*whole)
        memcpy(drawing->labels, labels, rows * sizeof *labels);
    if (*whole && certainty)
        memcpy(certainty, probabilities, rows * sizeof *certainty);
    return true;
}

static bool fit_and_assign(const Drawing *drawing, const Matrix *points, size_t rounds,
                           float *certainty, bool *drawn, Task *task) {
    int32_t *labels = NULL;
    float *probabilities = NULL;
    Mixture *mixture =
        mixture_create(points, drawing->weights, drawing->labels, drawing->clusters, task);
    bool ok = mixture && NEW(labels, points->rows, &task->error) &&
              NEW(probabilities, points->rows, &task->error) &&
              mixture_fit(mixture, rounds, task) &&
              mixture_assign(mixture, labels, probabilities, task) &&
              keep_if_whole(drawing, labels, probabilities, certainty, drawn, &task->error);
    mixture_free(mixture);
    free(labels);
    free(probabilities);
    return ok;
}

bool redraw_by_mixture(const Drawing *drawing, size_t rounds, float *certainty, bool *drawn,
                       Task *task) {
    const Matrix *points = drawing->points;
    if (points->cols <= MIXTURE_COLS_MAX)
        return fit_and_assign(drawing, points, rounds, certainty, drawn, task);
    Matrix projected = {0};
    size_t axes = size_min(MIXTURE_COLS_MAX, points->rows - 1);
    bool ok = project_on_main_axes(points, axes, &projected, task) &&
              fit_and_assign(drawing, &projected, rounds, certainty, drawn, task);
    matrix_free(&projected);
    return ok;
}
