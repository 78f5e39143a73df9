/* The rule that gives each point its own k. refined_mutual.c makes the graph. */
#include "core/graph/refined.h"

#include "core/base/memory.h"
#include "core/neighbors/lists.h"
#include "core/neighbors/recall.h"

typedef double Reader(const void *distances, size_t at);

static double read_double(const void *distances, size_t at) {
    return ((const double *)distances)[at];
}

static double read_float(const void *distances, size_t at) {
    return ((const float *)distances)[at];
}

/* Works on offsets from the first distance, so that equal distances never pass by rounding. */
static inline size_t apply_rule(Reader *read, const void *distances, size_t count,
                                size_t baseline) {
    if (count <= baseline)
        return 0;
    double first = read(distances, 0), sum = 0, squares = 0;
    for (size_t j = 1; j < baseline; j++) {
        double offset = read(distances, j) - first;
        sum += offset;
        squares += offset * offset;
    }
    double mean = sum / (double)baseline;
    double limit = mean + sqrt((squares - sum * mean) / (double)size_max(baseline - 1, 1));
    for (size_t j = baseline; j < count; j++) {
        sum += read(distances, j) - first;
        if (sum > limit * (double)(j + 1))
            return j + 1;
    }
    return 0;
}

size_t refined_count(const double *distances, size_t count, size_t baseline) {
    return apply_rule(read_double, distances, count, baseline);
}

typedef struct {
    size_t baseline, least; /* no list is shorter than the least */
    Neighborhoods *found;
} Judge;

static size_t judge_list(void *context, const Sighting *seen) {
    const Judge *judge = context;
    size_t k_max = judge->found->k_max;
    size_t k =
        apply_rule(read_float, seen->distances, size_min(seen->count, k_max), judge->baseline);
    if (k == 0 && seen->count < k_max)
        return 0;
    if (k == 0)
        k = seen->copies_before > k_max ? size_min(judge->baseline, k_max) : k_max;
    if (seen->node != NODE_FORECAST) {
        judge->found->k[seen->node] = k;
        judge->found->sigma[seen->node] = seen->distances[judge->baseline - 1];
    }
    return size_max(k, judge->least);
}

/* Points stop at about twice the baseline, and most of them before this. */
static size_t typical_length(size_t rows, RefineRule rule) {
    size_t baseline = size_min(rule.baseline, rows);
    size_t length = size_max(size_min(baseline * 5 / 2, rule.k_max), baseline);
    return size_min(size_max(length, rule.keep_at_least), rows - 1);
}

bool neighborhoods_find(const Matrix *points, RefineRule rule, Neighborhoods *found, Task *task) {
    size_t rows = points->rows;
    *found = (Neighborhoods){.k_max = size_min(rule.k_max, rows - 1), .recall = 1};
    Judge judge = {.baseline = size_min(rule.baseline, rows - 1), .found = found};
    judge.least = size_max(judge.baseline, size_min(rule.keep_at_least, rows - 1));
    SearchPlan plan = {.mode = rule.mode, .width = typical_length(rows, rule) + 1};
    Search search = {0};
    bool ok = NEW(found->k, rows, &task->error) && NEW(found->sigma, rows, &task->error) &&
              search_create(points, plan, &search, task) &&
              lists_find(&search, size_max(judge.least, found->k_max), judge_list, &judge,
                         &found->lists, task);
    found->approximate = search.budget != BUDGET_ALL;
    ok =
        ok && (!found->approximate || recall_measure(&search, &found->lists, &found->recall, task));
    found->row_of_node = search.nodes.row_of_node;
    search.nodes.row_of_node = NULL;
    search_free(&search);
    if (!ok)
        neighborhoods_free(found);
    return ok;
}

void neighborhoods_free(Neighborhoods *found) {
    graph_free(&found->lists);
    free(found->row_of_node);
    free(found->k);
    free(found->sigma);
    *found = (Neighborhoods){0};
}

size_t neighborhoods_memory(size_t rows, size_t cols, RefineRule rule) {
    enum { ENTRY = sizeof(uint32_t) + sizeof(float), PER_NODE = 48 };
    /* The mean k of real data is a little over the typical length at the most. */
    size_t graph = size_product(rows, ENTRY * typical_length(rows, rule) * 5 / 4);
    size_t buffers = size_min(2 * graph, (size_t)32 << 20); /* of lists that wait for their place */
    return rows * PER_NODE + buffers + graph + size_max(search_memory(rows, cols), graph);
}
