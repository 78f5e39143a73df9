#include "core/partition/mixture.h"

#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

enum { LANES = 32, SAMPLE_MIN = 4096, SAMPLE_MAX = 20000, SAMPLE_PER_CLUSTER = 100 };
/* Degrees of freedom: tails heavy enough that an outlier does not stretch its cluster. */
enum { FREEDOM = 8 };
enum { COLS_MAX = MIXTURE_COLS_MAX, SQUARE = COLS_MAX * COLS_MAX };

/* Every variance gains this share of the mean one, so that no direction is infinitely narrow. */
static const double RIDGE = 1e-3;
/* A smaller share of a point counts as none, which spares far clusters the work. */
static const double NEGLIGIBLE = 1e-4;
/* Squared distances stop here, so that no density underflows. */
static const float FARTHEST = 1e12F;

/* One value for each of a tile's points, which are worked on side by side. */
typedef double Lanes[LANES];

typedef struct {
    double weight, log_height, height; /* the last is relative to the highest cluster */
    double mean[COLS_MAX];
    double scatter[SQUARE]; /* lower triangle, row after row */
    float whitener[SQUARE]; /* the inverse of the covariance's Cholesky factor */
} Shape;

struct Mixture {
    const Matrix *points;
    size_t clusters, tiles;
    Shape *shapes;
    Lanes *sample;  /* tiles x columns */
    Lanes *weights; /* a tile; 0 pads the last one */
    Lanes *shares;  /* tiles x clusters: how much of each point's weight the cluster has */
    bool fitted;
};

static size_t sample_size(size_t rows, size_t clusters) {
    size_t wanted = size_min(size_max(SAMPLE_MIN, SAMPLE_PER_CLUSTER * clusters), SAMPLE_MAX);
    return size_min(wanted, rows);
}

size_t mixture_memory(size_t rows, size_t clusters) {
    return (sample_size(rows, clusters) + LANES) * (clusters + COLS_MAX + 1) * sizeof(double) +
           clusters * sizeof(Shape);
}

Mixture *mixture_create(const Matrix *points, const double *weights, const int32_t *labels,
                        size_t clusters, Task *task) {
    size_t count = sample_size(points->rows, clusters), tiles = (count + LANES - 1) / LANES;
    Error *error = &task->error;
    Mixture *mixture = NULL;
    if (!NEW(mixture, 1, error))
        return NULL;
    *mixture = (Mixture){.points = points, .clusters = clusters, .tiles = tiles};
    if (!NEW(mixture->shapes, clusters, error) ||
        !NEW_ZEROED(mixture->sample, tiles * points->cols, error) ||
        !NEW_ZEROED(mixture->weights, tiles, error) ||
        !NEW_ZEROED(mixture->shares, tiles * clusters, error)) {
        mixture_free(mixture);
        return NULL;
    }
    for (size_t i = 0; i < count; i++) {
        size_t point = i * points->rows / count, tile = i / LANES, lane = i % LANES;
        for (size_t col = 0; col < points->cols; col++)
            mixture->sample[tile * points->cols + col][lane] = matrix_row(points, point)[col];
        mixture->weights[tile][lane] = weights ? weights[point] : 1;
        mixture->shares[tile * clusters + labels[point]][lane] = mixture->weights[tile][lane];
    }
    return mixture;
}

void mixture_free(Mixture *mixture) {
    if (!mixture)
        return;
    free(mixture->shapes);
    free(mixture->sample);
    free(mixture->weights);
    free(mixture->shares);
    free(mixture);
}

/* In eight running sums, so that it vectorises to the same bits on any processor. */
static inline double dot(const Lanes a, const Lanes b) {
    double sums[8];
    for (size_t i = 0; i < 8; i++)
        sums[i] =
            (a[i] * b[i] + a[i + 8] * b[i + 8]) + (a[i + 16] * b[i + 16] + a[i + 24] * b[i + 24]);
    return ((sums[0] + sums[4]) + (sums[1] + sums[5])) +
           ((sums[2] + sums[6]) + (sums[3] + sums[7]));
}

static inline double sum(const Lanes values) {
    double total = 0;
    for (size_t lane = 0; lane < LANES; lane++)
        total += values[lane];
    return total;
}

static inline void subtract_mean(const Shape *shape, const Lanes *tile, size_t cols,
                                 Lanes *offsets) {
    for (size_t col = 0; col < cols; col++)
        for (size_t lane = 0; lane < LANES; lane++)
            offsets[col][lane] = tile[col][lane] - shape->mean[col];
}

VECTORIZED static void find_moments(const Mixture *mixture, size_t cluster) {
    Shape *shape = &mixture->shapes[cluster];
    size_t cols = mixture->points->cols;
    shape->weight = 0;
    memset(shape->mean, 0, sizeof shape->mean);
    memset(shape->scatter, 0, cols * cols * sizeof(double));
    for (size_t tile = 0; tile < mixture->tiles; tile++) {
        const double *shares = mixture->shares[tile * mixture->clusters + cluster];
        shape->weight += sum(shares);
        for (size_t col = 0; col < cols; col++)
            shape->mean[col] += dot(shares, mixture->sample[tile * cols + col]);
    }
    for (size_t col = 0; shape->weight > 0 && col < cols; col++)
        shape->mean[col] /= shape->weight;
    for (size_t tile = 0; tile < mixture->tiles; tile++) {
        const double *shares = mixture->shares[tile * mixture->clusters + cluster];
        if (dot(shares, shares) == 0)
            continue;
        Lanes offsets[COLS_MAX], weighted;
        subtract_mean(shape, &mixture->sample[tile * cols], cols, offsets);
        for (size_t row = 0; row < cols; row++) {
            for (size_t lane = 0; lane < LANES; lane++)
                weighted[lane] = shares[lane] * offsets[row][lane];
            for (size_t col = 0; col <= row; col++)
                shape->scatter[row * cols + col] += dot(weighted, offsets[col]);
        }
    }
}

/* A cluster's covariance leans on the pooled one as if that had been seen in one point a column, so
 * that a cluster of few points still has a shape. One that cannot be factored gets no points. */
static void find_whitener(Shape *shape, const double *pooled, size_t cols) {
    double whitener[SQUARE], ridge = 0, lean = (double)cols;
    for (size_t col = 0; col < cols; col++)
        ridge += RIDGE * pooled[col * cols + col] / (double)cols;
    for (size_t i = 0; i < cols * cols; i++)
        whitener[i] = (shape->scatter[i] + lean * pooled[i]) / (shape->weight + lean) +
                      (i % (cols + 1) == 0 ? ridge : 0);
    /* A lower triangle by rows is an upper one by columns. */
    int size = (int)cols;
    bool usable = shape->weight > 0 &&
                  LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, 'U', size, whitener, size) == 0 &&
                  LAPACKE_dtrtri_work(LAPACK_COL_MAJOR, 'U', 'N', size, whitener, size) == 0;
    shape->log_height = usable ? log(shape->weight) : -DBL_MAX;
    for (size_t col = 0; usable && col < cols; col++)
        shape->log_height += log(whitener[col * cols + col]);
    for (size_t i = 0; i < cols * cols; i++)
        shape->whitener[i] = usable ? (float)whitener[i] : 0;
}

static int fitting_threads(const Mixture *mixture, const Task *task) {
    return task_threads(task,
                        mixture->tiles * LANES * mixture->clusters * mixture->points->cols / 4);
}

static void maximize(const Mixture *mixture, Task *task) {
    size_t cols = mixture->points->cols;
#pragma omp parallel for schedule(dynamic) num_threads(fitting_threads(mixture, task))
    for (size_t cluster = 0; cluster < mixture->clusters; cluster++)
        find_moments(mixture, cluster);
    double pooled[SQUARE] = {0}, total = 0;
    for (size_t cluster = 0; cluster < mixture->clusters; cluster++)
        total += mixture->shapes[cluster].weight;
    for (size_t cluster = 0; cluster < mixture->clusters; cluster++)
        for (size_t i = 0; i < cols * cols; i++)
            pooled[i] += mixture->shapes[cluster].scatter[i] / total;
    for (size_t cluster = 0; cluster < mixture->clusters; cluster++)
        find_whitener(&mixture->shapes[cluster], pooled, cols);
    double highest = -DBL_MAX;
    for (size_t cluster = 0; cluster < mixture->clusters; cluster++)
        highest = fmax(highest, mixture->shapes[cluster].log_height);
    for (size_t cluster = 0; cluster < mixture->clusters; cluster++)
        mixture->shapes[cluster].height = exp(mixture->shapes[cluster].log_height - highest);
}

/* Fills each point's 1 / (1 + its squared Mahalanobis distance / `freedom`). Offsets from the mean
 * need only single precision, and an overflow counts as far. */
VECTORIZED static void find_nearness(const Shape *shape, const Lanes *tile, size_t cols,
                                     double freedom, double *restrict nearness) {
    enum { PARTS = LANES / 8 };
    typedef float Eight __attribute__((vector_size(8 * sizeof(float)), may_alias));
    Eight offsets[COLS_MAX][PARTS], squares[PARTS] = {0};
    for (size_t col = 0; col < cols; col++)
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++)
            ((float *)offsets[col])[lane] = (float)(tile[col][lane] - shape->mean[col]);
    for (size_t row = 0; row < cols; row++) {
        Eight whitened[PARTS] = {0};
        for (size_t col = 0; col <= row; col++) {
#pragma GCC unroll 4
            for (size_t part = 0; part < PARTS; part++)
                whitened[part] += shape->whitener[row * cols + col] * offsets[col][part];
        }
#pragma GCC unroll 4
        for (size_t part = 0; part < PARTS; part++)
            squares[part] += whitened[part] * whitened[part];
    }
#pragma omp simd
    for (size_t lane = 0; lane < LANES; lane++) {
        float square = ((const float *)squares)[lane];
        nearness[lane] = freedom / (freedom + (square < FARTHEST ? square : FARTHEST));
    }
}

/* The density of a t distribution is its height times the nearness to this power. The degrees of
 * freedom are rounded up to make it a whole number, which needs no logarithm. */
static size_t density_power(size_t cols) {
    return (cols + FREEDOM + 1) / 2;
}

/* Fills each cluster's density at each point, and their `totals`. If `damped`, a density is then
 * multiplied by the weight that the point has in fitting that cluster, which falls with distance.
 */
VECTORIZED static void find_densities(const Mixture *mixture, const Lanes *tile, bool damped,
                                      Lanes *restrict densities, double *restrict totals) {
    size_t cols = mixture->points->cols, power = density_power(cols);
    double freedom = (double)(2 * power - cols), boost = 2 * (double)power / freedom;
    for (size_t lane = 0; lane < LANES; lane++)
        totals[lane] = DBL_MIN;
    for (size_t cluster = 0; cluster < mixture->clusters; cluster++) {
        Lanes nearness, density;
        find_nearness(&mixture->shapes[cluster], tile, cols, freedom, nearness);
        for (size_t lane = 0; lane < LANES; lane++)
            density[lane] = mixture->shapes[cluster].height;
        for (size_t i = 0; i < power; i++)
#pragma GCC unroll 32
            for (size_t lane = 0; lane < LANES; lane++)
                density[lane] *= nearness[lane];
        for (size_t lane = 0; lane < LANES; lane++) {
            totals[lane] += density[lane];
            densities[cluster][lane] = density[lane] * (damped ? boost * nearness[lane] : 1);
        }
    }
}

static void expect(const Mixture *mixture, Task *task) {
#pragma omp parallel for num_threads(fitting_threads(mixture, task))
    for (size_t tile = 0; tile < mixture->tiles; tile++) {
        Lanes *shares = &mixture->shares[tile * mixture->clusters], totals;
        find_densities(mixture, &mixture->sample[tile * mixture->points->cols], true, shares,
                       totals);
        for (size_t cluster = 0; cluster < mixture->clusters; cluster++) {
            for (size_t lane = 0; lane < LANES; lane++) {
                double share = shares[cluster][lane] / totals[lane];
                shares[cluster][lane] =
                    share > NEGLIGIBLE ? share * mixture->weights[tile][lane] : 0;
            }
        }
    }
}

bool mixture_fit(Mixture *mixture, size_t rounds, Task *task) {
    for (size_t round = 0; round < rounds && !task_canceled(task); round++) {
        if (mixture->fitted)
            expect(mixture, task);
        maximize(mixture, task);
        mixture->fitted = true;
    }
    return task_check(task);
}

/* `densities` is scratch. */
static void assign_tile(const Mixture *mixture, size_t first, Lanes *densities, int32_t *labels,
                        float *certainty) {
    const Matrix *points = mixture->points;
    size_t count = size_min(LANES, points->rows - first);
    Lanes tile[COLS_MAX], totals;
    for (size_t lane = 0; lane < LANES; lane++)
        for (size_t col = 0; col < points->cols; col++)
            tile[col][lane] = matrix_row(points, first + lane % count)[col];
    find_densities(mixture, tile, false, densities, totals);
    for (size_t lane = 0; lane < count; lane++) {
        size_t best = 0;
        for (size_t cluster = 1; cluster < mixture->clusters; cluster++)
            best = densities[cluster][lane] > densities[best][lane] ? cluster : best;
        labels[first + lane] = (int32_t)best;
        certainty[first + lane] = (float)(densities[best][lane] / totals[lane]);
    }
}

bool mixture_assign(const Mixture *mixture, int32_t *labels, float *certainty, Task *task) {
    size_t rows = mixture->points->rows, threads = fitting_threads(mixture, task);
    Lanes *scratch = NULL;
    if (!NEW(scratch, threads * mixture->clusters, &task->error))
        return false;
#pragma omp parallel for num_threads(threads)
    for (size_t thread = 0; thread < threads; thread++) {
        size_t tiles = (rows + LANES - 1) / LANES, end = tiles * (thread + 1) / threads;
        for (size_t tile = tiles * thread / threads; tile < end && !task_canceled(task); tile++)
            assign_tile(mixture, tile * LANES, scratch + thread * mixture->clusters, labels,
                        certainty);
    }
    free(scratch);
    return task_check(task);
}
