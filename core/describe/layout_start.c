#include <cblas.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/describe/landmarks.h"

enum { POWER_ROUNDS = 20, SEPARATION_ROUNDS = 300, SEPARATION_WORK = 100000000 };

/* About the room that refining gives a landmark, so that a group starts near its final size. */
static const float RADIUS_PER_ROOT_ROW = 0.12F, DISC_MARGIN = 1.2F;

/* Centres `count` columns from `first`, and scales them together to a sum of squares of 1. */
static void normalize_block(Matrix *features, size_t first, size_t count) {
    int rows = (int)features->rows, stride = (int)features->cols;
    double length = 0;
    for (size_t col = first; col < first + count; col++) {
        double mean = 0;
        for (size_t row = 0; row < features->rows; row++)
            mean += matrix_row(features, row)[col] / rows;
        for (size_t row = 0; row < features->rows; row++)
            matrix_row(features, row)[col] -= mean;
        length = hypot(length, cblas_dnrm2(rows, features->values + col, stride));
    }
    for (size_t row = 0; row < features->rows && isnormal(length); row++)
        cblas_dscal((int)count, 1 / length, matrix_row(features, row) + first, 1);
}

/* Separate clusters are all equally far apart in the embedding, so the points stand beside it with
 * the same weight, to say which of them are neighbours. */
static bool gather_features(const MapLandmarks *landmarks, Matrix *features, Error *error) {
    size_t spectral = landmarks->clustering->embedding.cols, cols = landmarks->points.cols;
    if (!matrix_create(features, landmarks->points.rows, cols + spectral, error))
        return false;
    for (size_t i = 0; i < features->rows; i++) {
        const double *embedded = embedding_of_row(landmarks->clustering, landmarks->rows[i]);
        memcpy(matrix_row(features, i), matrix_row(&landmarks->points, i), cols * sizeof(double));
        if (embedded)
            memcpy(matrix_row(features, i) + cols, embedded, spectral * sizeof(double));
    }
    normalize_block(features, 0, cols);
    normalize_block(features, cols, spectral);
    return true;
}

/* Finds the rows' scores on the first principal axis by power iteration, and takes that axis out of
 * the features. */
static void take_principal_axis(Matrix *features, double *axis, double *scores, Random *random) {
    int rows = (int)features->rows, cols = (int)features->cols;
    for (int i = 0; i < rows; i++)
        scores[i] = random_normal(random);
    for (int round = 0; round < POWER_ROUNDS; round++) {
        cblas_dgemv(CblasRowMajor, CblasTrans, rows, cols, 1, features->values, cols, scores, 1, 0,
                    axis, 1);
        double length = cblas_dnrm2(cols, axis, 1);
        cblas_dscal(cols, isnormal(length) ? 1 / length : 0, axis, 1);
        cblas_dgemv(CblasRowMajor, CblasNoTrans, rows, cols, 1, features->values, cols, axis, 1, 0,
                    scores, 1);
    }
    cblas_dger(CblasRowMajor, rows, cols, -1, scores, 1, axis, 1, features->values, cols);
}

static bool project(MapLandmarks *landmarks, Error *error) {
    size_t count = landmarks->points.rows;
    Matrix features = {0};
    double *axis = NULL, *scores = NULL;
    bool ok = gather_features(landmarks, &features, error) &&
              NEW_ZEROED(axis, features.cols, error) && NEW(scores, 2 * count, error);
    if (ok) {
        Random random = {0};
        take_principal_axis(&features, axis, scores, &random);
        take_principal_axis(&features, axis, scores + count, &random);
        /* The scores are about 1 / sqrt(count). A little noise parts equal rows. */
        double scale = RADIUS_PER_ROOT_ROW * (double)count;
        for (size_t i = 0; i < count; i++)
            landmarks->places[i] =
                (Place){scale * scores[i] + 1e-3 * random_normal(&random),
                        scale * scores[count + i] + 1e-3 * random_normal(&random)};
    }
    matrix_free(&features);
    free(axis);
    free(scores);
    return ok;
}

typedef struct {
    Place center;
    float radius; /* 0 for an empty group */
} Disc;

/* Turns a group's places into offsets from their centre that fill its disc. */
static Disc fit_disc(Place *places, size_t count) {
    Disc disc = {.radius = RADIUS_PER_ROOT_ROW * sqrtf((float)count)};
    for (size_t i = 0; i < count; i++)
        place_approach(&disc.center, places[i], 1 / (float)(i + 1));
    float variance = 0;
    for (size_t i = 0; i < count; i++)
        variance += place_gap_squared(places[i], disc.center) / (float)count;
    float scale = variance > 0 ? 0.6F * disc.radius / sqrtf(variance) : 0;
    for (size_t i = 0; i < count; i++)
        places[i] =
            (Place){scale * (places[i].x - disc.center.x), scale * (places[i].y - disc.center.y)};
    return disc;
}

/* One sweep over all pairs. True if any overlapped. */
static bool push_discs_apart(Disc *discs, size_t count) {
    bool moved = false;
    for (Disc *a = discs; a < discs + count; a++)
        for (Disc *b = discs; b < a && a->radius > 0; b++) {
            float gap = sqrtf(place_gap_squared(a->center, b->center));
            float needed = a->radius + b->radius + DISC_MARGIN;
            if (b->radius == 0 || gap == 0 || gap > 0.99F * needed)
                continue;
            float share = (gap - needed) / gap / (a->radius + b->radius);
            Place before = a->center;
            place_approach(&a->center, b->center, share * b->radius);
            place_approach(&b->center, before, share * a->radius);
            moved = true;
        }
    return moved;
}

bool landmarks_start(MapLandmarks *landmarks, Task *task) {
    size_t groups = group_count(landmarks->clustering), *starts = landmarks->groups.starts;
    Disc *discs = NULL;
    if (!project(landmarks, &task->error) || !NEW(discs, groups, &task->error))
        return false;
    for (size_t group = 0; group < groups; group++)
        discs[group] =
            fit_disc(landmarks->places + starts[group], grouping_size(&landmarks->groups, group));
    size_t rounds = size_min(SEPARATION_ROUNDS, SEPARATION_WORK / size_max(groups * groups, 1));
    while (rounds > 0 && push_discs_apart(discs, groups))
        rounds--;
    for (size_t group = 0; group < groups; group++)
        for (size_t i = starts[group]; i < starts[group + 1]; i++) {
            landmarks->places[i].x += discs[group].center.x;
            landmarks->places[i].y += discs[group].center.y;
        }
    free(discs);
    return task_check(task);
}
