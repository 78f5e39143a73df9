#include "core/neighbors/recall.h"

#include "core/base/memory.h"
#include "core/base/random.h"

enum { SAMPLE_BATCHES = 2, SAMPLE_BATCH = 128, SAMPLE = SAMPLE_BATCHES * SAMPLE_BATCH };
enum { BUDGET_SEED = 1, MEASURE_SEED = 2 };

static const double TARGET_RECALL = 0.98;

/* Points without structure need most of the others for that recall, which takes quadratic time. */
static const double BUDGET_PER_DOUBLING = 1000;

/* One node from each of SAMPLE equal stretches, so that every cell has its share. */
static size_t sample_node(const Search *search, uint64_t seed, size_t i) {
    Random random = {seed * SAMPLE + i};
    return (i * search->nodes.count + random_below(&random, search->nodes.count)) / SAMPLE;
}

static bool search_sample(const Search *search, uint64_t seed, size_t part, size_t width,
                          Batch *batch, Task *task, Error *error) {
    if (!batch_start(batch, SAMPLE_BATCH, width, error))
        return false;
    for (size_t i = 0; i < SAMPLE_BATCH; i++)
        batch->queries[i].point =
            node_point(&search->nodes, sample_node(search, seed, part * SAMPLE_BATCH + i));
    return cells_search(&search->cells, &search->nodes, BUDGET_ALL, batch, task, error) &&
           !task_canceled(task);
}

typedef struct {
    const Search *search;
    Task *task;
    float *needs; /* a true neighbour of a sampled node: the budget that reaches it */
} Calibration;

static float budget_to_reach(const Cells *cells, const float *center_squares, size_t node) {
    size_t own = cells_find(cells, node), before = 0;
    for (size_t cell = 0; cell < cells->count; cell++)
        before += center_squares[cell] < center_squares[own] ? cells->sizes[cell] : 0;
    return (float)(before + 1);
}

static bool find_needs(void *context, size_t part, Batch *batch, Error *error) {
    const Calibration *calibration = context;
    const Search *search = calibration->search;
    const Cells *cells = &search->cells;
    size_t width = search->plan.width;
    float norm, *squares = NULL, *needs = calibration->needs + part * SAMPLE_BATCH * (width - 1);
    Shifted shifted = {.norms = &norm};
    bool ok = NEW(squares, cells->count, error) && NEW(shifted.values, cells->cols, error) &&
              search_sample(search, BUDGET_SEED, part, width, batch, calibration->task, error);
    for (size_t i = 0; ok && i < SAMPLE_BATCH; i++) {
        const Query *query = &batch->queries[i];
        cells_shift(cells, query->point, cells->origin, shifted, 0);
        cells_center_squares(cells, shifted, 1, squares);
        for (size_t j = 1; j < width; j++) /* the first is the node itself */
            *needs++ = budget_to_reach(cells, squares, query->nodes[j]);
    }
    free(squares);
    free(shifted.values);
    return ok;
}

bool recall_choose_budget(const Search *search, size_t *budget, Task *task) {
    size_t count = SAMPLE * (search->plan.width - 1);
    Calibration calibration = {search, task, NULL};
    bool ok = NEW(calibration.needs, count, &task->error) &&
              for_batches(SAMPLE_BATCHES, find_needs, &calibration, task);
    if (ok) {
        size_t wanted = (size_t)ceil(TARGET_RECALL * (double)count);
        float need = search->plan.kernels->quantile(calibration.needs, NULL, count, wanted);
        double most = BUDGET_PER_DOUBLING * log2((double)search->nodes.count);
        *budget = size_max((size_t)fmin(need, most) + 1, search->plan.width);
    }
    free(calibration.needs);
    return ok;
}

typedef struct {
    const Search *search;
    const Graph *lists;
    Task *task;
    atomic_size_t listed, true_ones;
} Measurement;

static bool count_true_ones(void *context, size_t part, Batch *batch, Error *error) {
    Measurement *measurement = context;
    const Search *search = measurement->search;
    const size_t *offsets[SAMPLE_BATCH];
    size_t longest = 0;
    for (size_t i = 0; i < SAMPLE_BATCH; i++) {
        size_t node = sample_node(search, MEASURE_SEED, part * SAMPLE_BATCH + i);
        offsets[i] = measurement->lists->offsets + node;
        longest = size_max(longest, offsets[i][1] - offsets[i][0]);
    }
    if (!search_sample(search, MEASURE_SEED, part, longest + 1, batch, measurement->task, error))
        return false;
    for (size_t i = 0; i < SAMPLE_BATCH; i++) {
        size_t length = offsets[i][1] - offsets[i][0], true_ones = 0;
        for (size_t entry = offsets[i][0]; entry < offsets[i][1]; entry++)
            true_ones += measurement->lists->weights[entry] <= batch->queries[i].distances[length];
        measurement->listed += length;
        measurement->true_ones += true_ones;
    }
    return true;
}

bool recall_measure(const Search *search, const Graph *lists, double *recall, Task *task) {
    Measurement measurement = {.search = search, .lists = lists, .task = task};
    if (!for_batches(SAMPLE_BATCHES, count_true_ones, &measurement, task))
        return false;
    *recall = (double)measurement.true_ones / (double)measurement.listed;
    return true;
}
