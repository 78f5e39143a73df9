#include "core/space/reduce_borders.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

enum {
    WHITENED_COLS_MAX = 128, /* whitening a row costs the square of this */
    RIVALS_MAX = 16,
    CHUNK_ROWS = 256,
    SUMS = 8,
};

/* The sums are the same for every instruction set. */
VECTORIZED static double square_between(const double *a, const double *b, size_t cols) {
    double sums[SUMS] = {0}, rest = 0;
    size_t col = 0;
    for (; col + SUMS <= cols; col += SUMS)
        for (size_t i = 0; i < SUMS; i++)
            sums[i] += (a[col + i] - b[col + i]) * (a[col + i] - b[col + i]);
    for (; col < cols; col++)
        rest += (a[col] - b[col]) * (a[col] - b[col]);
    return ((sums[0] + sums[4]) + (sums[2] + sums[6])) +
           ((sums[1] + sums[5]) + (sums[3] + sums[7])) + rest;
}

static void subtract(const double *point, const double *origin, size_t cols, double *offset) {
    for (size_t col = 0; col < cols; col++)
        offset[col] = point[col] - origin[col];
}

static void whiten(const Borders *borders, double *offsets, size_t count) {
    size_t cols = borders->means.cols;
    if (borders->whitening.rows && count)
        cblas_dtrmm(CblasRowMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, count, cols, 1,
                    borders->whitening.values, cols, offsets, cols);
}

static double score(const Borders *borders, const double *whitened, size_t cluster) {
    const Matrix *means = &borders->means;
    double square = square_between(whitened, matrix_row(means, cluster), means->cols);
    return borders->offsets[cluster] - borders->slopes[cluster] * square;
}

static int32_t likeliest(const Borders *borders, const double *whitened, int32_t label) {
    double best = score(borders, whitened, label);
    for (size_t i = borders->starts[label], end = borders->starts[label + 1]; i < end; i++) {
        double rival = score(borders, whitened, borders->rivals[i]);
        label = rival > best ? (int32_t)borders->rivals[i] : label;
        best = rival > best ? rival : best;
    }
    return label;
}

bool borders_decide(const Borders *borders, const Matrix *points, int32_t *labels, Error *error) {
    Matrix chunk;
    if (!matrix_reserve(&chunk, CHUNK_ROWS, points->cols, error))
        return false;
    for (size_t next = 0; next < points->rows;) {
        size_t rows[CHUNK_ROWS], count = 0;
        for (; next < points->rows && count < CHUNK_ROWS; next++)
            if (borders_contest(borders, labels[next]))
                rows[count++] = next;
        for (size_t i = 0; i < count; i++)
            subtract(matrix_row(points, rows[i]), borders->origin, points->cols,
                     matrix_row(&chunk, i));
        whiten(borders, chunk.values, count);
        for (size_t i = 0; i < count; i++)
            labels[rows[i]] = likeliest(borders, matrix_row(&chunk, i), labels[rows[i]]);
    }
    matrix_free(&chunk);
    return true;
}

typedef struct {
    const Matrix *points;
    const int32_t *labels;
    const double *masses;
    double *nodes, *shares; /* a cluster: how many nodes it has, and their mass */
    int32_t *gains;         /* for two clusters: the errors of near nodes, less the Gaussians' */
} Training;

static void count_error(const Training *training, size_t clusters, size_t a, size_t b, int sign) {
    if (a != b) {
        training->gains[a * clusters + b] += sign;
        training->gains[b * clusters + a] += sign;
    }
}

static bool count_near_errors(const Training *training, const Router *router, Borders *borders,
                              Task *task) {
    const int32_t *labels = training->labels;
    NearRows *near = NULL;
    bool ok = NEW(near, training->points->rows, &task->error) &&
              router_list_near(router, training->points, 0, 1, 1, near, task);
    for (size_t node = 0; ok && node < training->points->rows; node++) {
        int32_t guess = labels[near[node].count ? near[node].rows[0] : node];
        count_error(training, borders->clusters, labels[node], guess, 1);
        borders->touching |= guess != labels[node];
    }
    free(near);
    return ok;
}

/* A cluster's rivals are the few with the largest gains above 0. */
static void choose_rivals(const Training *training, Borders *borders) {
    size_t clusters = borders->clusters, end = 0;
    for (size_t cluster = 0; cluster < clusters; cluster++) {
        const int32_t *gains = training->gains + cluster * clusters;
        uint32_t *rivals = borders->rivals + end;
        size_t count = 0;
        for (size_t other = 0; other < clusters; other++) {
            if (gains[other] <= (count < RIVALS_MAX ? 0 : gains[rivals[count - 1]]))
                continue;
            size_t at = count < RIVALS_MAX ? count++ : count - 1;
            for (; at > 0 && gains[rivals[at - 1]] < gains[other]; at--)
                rivals[at] = rivals[at - 1];
            rivals[at] = other;
        }
        borders->starts[cluster + 1] = end += count;
    }
}

/* Nodes count alike here: in many columns the central ones gather far more rows than their share.
 */
static void find_means(const Training *training, Borders *borders) {
    const Matrix *points = training->points;
    memcpy(borders->origin, points->values, points->cols * sizeof(double));
    for (size_t node = 0; node < points->rows; node++) {
        size_t label = training->labels[node];
        double *mean = matrix_row(&borders->means, label), share = 1 / ++training->nodes[label];
        training->shares[label] += training->masses ? training->masses[node] : 1;
        for (size_t col = 0; col < points->cols; col++)
            mean[col] += share * (matrix_row(points, node)[col] - borders->origin[col] - mean[col]);
    }
}

/* Fills a chunk with the nodes from `first` on, less their clusters' means. */
static size_t find_residuals(const Training *training, const Borders *borders, size_t first,
                             Matrix *chunk) {
    size_t count = size_min(CHUNK_ROWS, training->points->rows - first), cols = chunk->cols;
    for (size_t i = 0; i < count; i++) {
        double *row = matrix_row(chunk, i);
        subtract(matrix_row(training->points, first + i), borders->origin, cols, row);
        subtract(row, matrix_row(&borders->means, training->labels[first + i]), cols, row);
    }
    return count;
}

/* Inverts the Cholesky factor of the pooled covariance, shrunk a little towards a sphere. Where
 * that fails the points stay as they are. */
static void find_whitening(const Training *training, Borders *borders, Matrix *chunk) {
    size_t cols = borders->whitening.rows, nodes = training->points->rows;
    double *values = borders->whitening.values, trace = 0;
    for (size_t first = 0; first < nodes; first += CHUNK_ROWS)
        cblas_dsyrk(CblasRowMajor, CblasLower, CblasTrans, cols,
                    find_residuals(training, borders, first, chunk), 1 / (double)nodes,
                    chunk->values, cols, 1, values, cols);
    for (size_t col = 0; col < cols; col++)
        trace += values[col * cols + col];
    for (size_t col = 0; col < cols; col++)
        values[col * cols + col] += trace / (double)nodes;
    if (LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', cols, values, cols) != 0 ||
        LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', cols, values, cols) != 0)
        matrix_free(&borders->whitening);
}

/* Each variance has one node's worth of the pooled one, so that none is 0. */
static void find_sizes(const Training *training, Borders *borders, Matrix *chunk) {
    size_t cols = chunk->cols, nodes = training->points->rows;
    double *squares = borders->slopes, pooled = DBL_MIN;
    for (size_t first = 0; first < nodes; first += CHUNK_ROWS) {
        size_t count = find_residuals(training, borders, first, chunk);
        whiten(borders, chunk->values, count);
        for (size_t i = 0; i < count; i++) {
            const double *row = matrix_row(chunk, i);
            double square = cblas_ddot(cols, row, 1, row, 1) / (double)cols;
            squares[training->labels[first + i]] += square;
            pooled += square / (double)nodes;
        }
    }
    for (size_t cluster = 0; cluster < borders->clusters; cluster++) {
        double variance = (squares[cluster] + pooled) / fmax(training->nodes[cluster], 1);
        borders->slopes[cluster] = 0.5 / variance;
        borders->offsets[cluster] =
            log(training->shares[cluster]) - 0.5 * (double)cols * log(variance);
    }
}

static bool fit_gaussians(const Training *training, Borders *borders, Error *error) {
    size_t cols = training->points->cols, clusters = borders->clusters;
    Matrix chunk = {0};
    bool ok = NEW(borders->origin, cols, error) && NEW_ZEROED(borders->slopes, clusters, error) &&
              NEW(borders->offsets, clusters, error) &&
              matrix_create(&borders->means, clusters, cols, error) &&
              matrix_reserve(&chunk, CHUNK_ROWS, cols, error) &&
              (cols > WHITENED_COLS_MAX || matrix_create(&borders->whitening, cols, cols, error));
    if (ok) {
        find_means(training, borders);
        if (borders->whitening.rows)
            find_whitening(training, borders, &chunk);
        find_sizes(training, borders, &chunk);
        whiten(borders, borders->means.values, clusters);
    }
    matrix_free(&chunk);
    return ok;
}

static bool keep_better_borders(const Training *training, Borders *borders, Error *error) {
    size_t nodes = training->points->rows;
    int32_t *guesses = NULL;
    if (!NEW(guesses, nodes, error))
        return false;
    memcpy(guesses, training->labels, nodes * sizeof *guesses);
    choose_rivals(training, borders);
    bool ok = borders_decide(borders, training->points, guesses, error);
    for (size_t node = 0; ok && node < nodes; node++)
        count_error(training, borders->clusters, training->labels[node], guesses[node], -1);
    /* A pair that was not tried has proved nothing. */
    for (size_t cluster = 0; ok && cluster < borders->clusters; cluster++) {
        int32_t *gains = training->gains + cluster * borders->clusters, kept[RIVALS_MAX];
        const uint32_t *rivals = borders->rivals + borders->starts[cluster];
        size_t count = borders->starts[cluster + 1] - borders->starts[cluster];
        for (size_t i = 0; i < count; i++)
            kept[i] = gains[rivals[i]];
        memset(gains, 0, borders->clusters * sizeof *gains);
        for (size_t i = 0; i < count; i++)
            gains[rivals[i]] = kept[i];
    }
    choose_rivals(training, borders);
    free(guesses);
    return ok;
}

bool borders_fit(const Matrix *points, const int32_t *labels, size_t clusters, const double *masses,
                 const Router *router, Borders *borders, Task *task) {
    Error *error = &task->error;
    Training training = {points, labels, masses, NULL, NULL, NULL};
    *borders = (Borders){.clusters = clusters};
    bool ok = NEW_ZEROED(borders->starts, clusters + 1, error) &&
              NEW(borders->rivals, clusters * RIVALS_MAX, error) &&
              NEW_ZEROED(training.nodes, clusters, error) &&
              NEW_ZEROED(training.shares, clusters, error) &&
              NEW_ZEROED(training.gains, size_product(clusters, clusters), error) &&
              count_near_errors(&training, router, borders, task);
    if (ok && borders->touching)
        ok = fit_gaussians(&training, borders, error) && task_check(task) &&
             keep_better_borders(&training, borders, error);
    free(training.nodes);
    free(training.shares);
    free(training.gains);
    return ok;
}

void borders_free(Borders *borders) {
    free(borders->starts);
    free(borders->rivals);
    free(borders->origin);
    matrix_free(&borders->whitening);
    matrix_free(&borders->means);
    free(borders->slopes);
    free(borders->offsets);
    *borders = (Borders){0};
}
