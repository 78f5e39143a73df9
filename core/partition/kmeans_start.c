#include "core/partition/kmeans_start.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/rows.h"
#include "core/base/vectorized.h"

enum { BLOCK_ROWS = 256, TRIALS_MAX = 8 };

/* A pivot with less than this share of the first one's squared length is rounding noise. */
static const double PIVOT_FLOOR = 1e-10;

/* Rows of unit length tie, and rounding must not choose among them. */
static const double PIVOT_LEAD = 1.001;

typedef struct {
    const Matrix *points;
    const double *weights;
    Matrix columns; /* the points, transposed and padded to whole blocks, for vector code */
    double *score;  /* a row: its squared distance to the chosen centres, or to their span */
    double *sums;   /* a block: TRIALS_MAX partial sums */
    size_t blocks;
    int threads;
} Seeding;

static double weight_of(const Seeding *work, size_t row) {
    return work->weights ? work->weights[row] : 1;
}

static size_t block_length(const Seeding *work, size_t block) {
    return size_min(BLOCK_ROWS, work->points->rows - block * BLOCK_ROWS);
}

/* The squared distances from a block's rows to `center`, none above the row's score. */
VECTORIZED static void block_distances(const Seeding *work, size_t block, const double *center,
                                       double *restrict distances) {
    const double *score = work->score + block * BLOCK_ROWS;
    memset(distances, 0, BLOCK_ROWS * sizeof *distances);
    for (size_t col = 0; col < work->columns.rows; col++) {
        const double *values = matrix_row(&work->columns, col) + block * BLOCK_ROWS;
        for (size_t i = 0; i < BLOCK_ROWS; i++)
            distances[i] += (values[i] - center[col]) * (values[i] - center[col]);
    }
    for (size_t i = 0; i < BLOCK_ROWS; i++)
        distances[i] = distances[i] < score[i] ? distances[i] : score[i];
}

/* Takes the square of each row's part along the unit vector `axis` off its score. */
VECTORIZED static void block_deflate(const Seeding *work, size_t block, const double *axis) {
    double along[BLOCK_ROWS] = {0};
    for (size_t col = 0; col < work->columns.rows; col++) {
        const double *values = matrix_row(&work->columns, col) + block * BLOCK_ROWS;
        for (size_t i = 0; i < BLOCK_ROWS; i++)
            along[i] += values[i] * axis[col];
    }
    for (size_t i = 0; i < BLOCK_ROWS; i++)
        work->score[block * BLOCK_ROWS + i] -= along[i] * along[i];
}

static double weighted_sum(const Seeding *work, size_t block, const double *values) {
    double sums[4] = {0};
    for (size_t i = 0; i < block_length(work, block); i++)
        sums[i % 4] += weight_of(work, block * BLOCK_ROWS + i) * values[i];
    return sums[0] + sums[1] + sums[2] + sums[3];
}

/* Lowers the scores for a new centre, and leaves each block's weighted sum first in `sums`. */
static void add_center(const Seeding *work, const double *center) {
#pragma omp parallel for num_threads(work->threads)
    for (size_t block = 0; block < work->blocks; block++) {
        double distances[BLOCK_ROWS];
        block_distances(work, block, center, distances);
        memcpy(work->score + block * BLOCK_ROWS, distances, sizeof distances);
        work->sums[block * TRIALS_MAX] = weighted_sum(work, block, distances);
    }
}

static double total_of(const Seeding *work, size_t trial) {
    double total = 0;
    for (size_t block = 0; block < work->blocks; block++)
        total += work->sums[block * TRIALS_MAX + trial];
    return total;
}

/* A row, with a chance in proportion to its weight times its score. */
static size_t draw_row(const Seeding *work, Random *random) {
    double left = random_uniform(random) * total_of(work, 0);
    size_t block = 0;
    for (; block + 1 < work->blocks && left >= work->sums[block * TRIALS_MAX]; block++)
        left -= work->sums[block * TRIALS_MAX];
    size_t row = block * BLOCK_ROWS, last = row + block_length(work, block) - 1;
    for (; row < last && left >= weight_of(work, row) * work->score[row]; row++)
        left -= weight_of(work, row) * work->score[row];
    return row;
}

/* Of a few drawn rows, the one that would lower the inertia most. */
static size_t best_of_draws(const Seeding *work, size_t trials, Random *random) {
    size_t rows[TRIALS_MAX] = {0}, best = 0;
    for (size_t trial = 0; trial < trials; trial++)
        rows[trial] = draw_row(work, random);
#pragma omp parallel for num_threads(work->threads)
    for (size_t block = 0; block < work->blocks; block++) {
        for (size_t trial = 0; trial < trials; trial++) {
            double distances[BLOCK_ROWS];
            block_distances(work, block, matrix_row(work->points, rows[trial]), distances);
            work->sums[block * TRIALS_MAX + trial] = weighted_sum(work, block, distances);
        }
    }
    for (size_t trial = 1; trial < trials; trial++)
        best = total_of(work, trial) < total_of(work, best) ? trial : best;
    return rows[best];
}

static void set_scores(const Seeding *work, double score) {
    for (size_t row = 0; row < work->blocks * BLOCK_ROWS; row++)
        work->score[row] = score;
}

static void copy_row(const Matrix *points, size_t row, Matrix *centers, size_t center) {
    memcpy(matrix_row(centers, center), matrix_row(points, row), points->cols * sizeof(double));
}

/* Draws the centres from `chosen` on, which is at least 1. */
static void draw_centers(const Seeding *work, size_t chosen, Random *random, Matrix *centers,
                         Task *task) {
    size_t trials = size_min(2 + (size_t)log((double)centers->rows), TRIALS_MAX);
    set_scores(work, INFINITY);
    for (size_t center = 1; center < centers->rows && !task_canceled(task); center++) {
        add_center(work, matrix_row(centers, center - 1));
        if (center >= chosen)
            copy_row(work->points, best_of_draws(work, trials, random), centers, center);
    }
}

static size_t draw_first(const Seeding *work, Random *random, Matrix *centers) {
    set_scores(work, 1);
    for (size_t block = 0; block < work->blocks; block++)
        work->sums[block * TRIALS_MAX] = weighted_sum(work, block, work->score);
    copy_row(work->points, draw_row(work, random), centers, 0);
    return 1;
}

static double dot(const double *a, const double *b, size_t length) {
    double sum = 0;
    for (size_t i = 0; i < length; i++)
        sum += a[i] * b[i];
    return sum;
}

/* Takes the row farthest from the span of those taken, until the rank runs out. Returns how many it
 * took, which is at least 1. `axes` is scratch of the same shape as `centers`. */
static size_t pick_pivots(const Seeding *work, Matrix *axes, Matrix *centers, Task *task) {
    const Matrix *points = work->points;
    double least = 0;
    set_scores(work, 0);
    for (size_t row = 0; row < points->rows; row++)
        work->score[row] = dot(matrix_row(points, row), matrix_row(points, row), points->cols);
    for (size_t count = 0; count < centers->rows; count++) {
        size_t pivot = 0;
        for (size_t row = 1; row < points->rows; row++)
            pivot = work->score[row] > PIVOT_LEAD * work->score[pivot] ? row : pivot;
        if (count > 0 && (work->score[pivot] <= least || task_canceled(task)))
            return count;
        least = fmax(least, PIVOT_FLOOR * work->score[pivot]);
        copy_row(points, pivot, centers, count);
        copy_row(points, pivot, axes, count);
        matrix_orthonormalize_row(axes, count);
#pragma omp parallel for num_threads(work->threads)
        for (size_t block = 0; block < work->blocks; block++)
            block_deflate(work, block, matrix_row(axes, count));
    }
    return centers->rows;
}

bool kmeans_start(const Matrix *points, const KMeansPlan *plan, Matrix *centers, Task *task) {
    if (plan->start == KMEANS_GIVEN) {
        memcpy(centers->values, plan->centers->values,
               centers->rows * centers->cols * sizeof(double));
        return true;
    }
    Error *error = &task->error;
    Seeding work = {.points = points,
                    .weights = plan->weights,
                    .blocks = (points->rows + BLOCK_ROWS - 1) / BLOCK_ROWS,
                    .threads = task_threads(task, points->rows * points->cols / 8)};
    Matrix axes = {0};
    bool ok = matrix_create(&work.columns, points->cols, work.blocks * BLOCK_ROWS, error) &&
              matrix_create(&axes, centers->rows, centers->cols, error) &&
              NEW(work.score, work.blocks * BLOCK_ROWS, error) &&
              NEW(work.sums, work.blocks * TRIALS_MAX, error);
    if (ok) {
#pragma omp parallel for num_threads(work.threads)
        for (size_t row = 0; row < points->rows; row++)
            for (size_t col = 0; col < points->cols; col++)
                matrix_row(&work.columns, col)[row] = matrix_row(points, row)[col];
        Random random = {plan->seed};
        size_t chosen = plan->start == KMEANS_PIVOTED ? pick_pivots(&work, &axes, centers, task)
                                                      : draw_first(&work, &random, centers);
        if (chosen < centers->rows)
            draw_centers(&work, chosen, &random, centers, task);
    }
    matrix_free(&work.columns);
    matrix_free(&axes);
    free(work.score);
    free(work.sums);
    return ok && task_check(task);
}
