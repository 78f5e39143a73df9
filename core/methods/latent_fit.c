#include "core/methods/latent_fit.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/rows.h"
#include "core/partition/kmeans.h"
#include "core/space/tuning.h"

/* The starts run briefly on a part of the rows, and only the best goes on with all. */
enum { START_ROWS = 1500, KMEANS_ROUNDS = 8, START_ROUNDS = 20, FINAL_ROUNDS = 100 };

typedef struct {
    LatentTable all, some;
    Matrix points; /* of `some` */
    LatentModel models[LATENT_STARTS];
    KMeans starts[LATENT_STARTS];
} Trials;

static bool pick_cells(const LatentTable *table, const uint32_t *rows, size_t count,
                       LatentTable *picked, Error *error) {
    *picked = (LatentTable){count, table->cols, table->columns, NULL};
    if (!NEW(picked->cells, count * table->cols, error))
        return false;
    for (size_t i = 0; i < count; i++)
        memcpy(picked->cells + i * table->cols, table->cells + rows[i] * table->cols,
               table->cols * sizeof *table->cells);
    return true;
}

static bool pick_rows(const LatentTables *tables, uint64_t seed, size_t left_out, Trials *trials,
                      Task *task) {
    uint32_t *rows;
    if (!NEW(rows, tables->sample.rows, &task->error))
        return false;
    Random random = {seed};
    size_t count = 0;
    for (size_t row = 0; row < tables->sample.rows; row++)
        if (row == 0 || left_out == 0 || random_below(&random, left_out) > 0)
            rows[count++] = (uint32_t)row;
    bool ok = pick_cells(&tables->sample, rows, count, &trials->all, &task->error);
    size_t some = size_min(count, START_ROWS);
    for (size_t i = 0; i < some; i++)
        rows[i] = rows[i * count / some];
    ok = ok && pick_cells(&tables->sample, rows, some, &trials->some, &task->error) &&
         matrix_pick(&tables->points, rows, some, 0, tables->points.cols, &trials->points, task);
    free(rows);
    return ok;
}

static bool prepare_starts(Trials *trials, size_t classes, uint64_t seed, Task *task) {
    for (size_t i = 0; i < LATENT_STARTS; i++) {
        KMeansPlan plan = {.clusters = size_min(classes, trials->points.rows),
                           .seed = mix_bits(seed) + i,
                           .max_rounds = KMEANS_ROUNDS};
        if (!latent_create(&trials->models[i], &trials->some, classes, &task->error) ||
            !kmeans(&trials->points, plan, &trials->starts[i], task))
            return false;
    }
    return true;
}

static LatentModel *run_starts(Trials *trials, Task *task) {
    size_t work = trials->some.rows * trials->some.cols * START_ROUNDS * LATENT_STARTS;
#pragma omp parallel for schedule(dynamic) num_threads(task_threads(task, work))
    for (size_t i = 0; i < LATENT_STARTS; i++) {
        latent_start(&trials->models[i], &trials->some, trials->starts[i].labels);
        latent_improve(&trials->models[i], &trials->some, START_ROUNDS, task);
    }
    LatentModel *best = trials->models;
    for (size_t i = 1; i < LATENT_STARTS; i++)
        best = trials->models[i].likelihood > best->likelihood ? &trials->models[i] : best;
    return best;
}

bool latent_fit(const LatentTables *tables, size_t classes, uint64_t seed, size_t left_out,
                LatentModel *model, Task *task) {
    *model = (LatentModel){0};
    Trials trials = {0};
    bool ok = pick_rows(tables, seed, left_out, &trials, task) &&
              prepare_starts(&trials, classes, seed, task);
    if (ok) {
        LatentModel *best = run_starts(&trials, task);
        *model = *best;
        *best = (LatentModel){0};
        latent_improve(model, &trials.all, FINAL_ROUNDS, task);
    }
    for (size_t i = 0; i < LATENT_STARTS; i++) {
        latent_free(&trials.models[i]);
        kmeans_free(&trials.starts[i]);
    }
    free(trials.all.cells);
    free(trials.some.cells);
    matrix_free(&trials.points);
    return ok && task_check(task);
}
