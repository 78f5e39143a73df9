/* The mutual filter, the weights and the statistics. */
#include "core/graph/refined.h"

#include "core/base/bits.h"
#include "core/base/memory.h"
#include "core/base/vectorized.h"
#include "core/graph/components.h"
#include "core/graph/decay.h"

enum { SLICE_NODES = 1024, BITS = 8 * sizeof(size_t) };

/* Equal points always weigh 1. */
static inline float weight_of(float distance, float sigma_a, float sigma_b) {
    uint32_t exponent = float_bits((distance / sigma_a) * (distance / sigma_b));
    return decay(bits_float(exponent & -(uint32_t)(distance != 0)));
}

float refined_weight(float distance, float sigma_a, float sigma_b) {
    return weight_of(distance, sigma_a, sigma_b);
}

/* Lists are sorted by this. */
static uint64_t list_key(float distance, uint32_t row) {
    return (uint64_t)float_bits(distance) << 32 | row;
}

typedef struct {
    const Neighborhoods *found;
    uint64_t *last_keys; /* a node: the key of the last neighbour that it keeps */
    size_t *slice_starts;
} Filter;

/* An approximate list may lack a near node, so it has to be looked through. */
VECTORIZED static bool keeps(const Neighborhoods *found, size_t owner, uint32_t node) {
    const uint32_t *targets = found->lists.targets + found->lists.offsets[owner];
    unsigned hits = 0;
    for (size_t j = 0; j < found->k[owner]; j++)
        hits += targets[j] == node;
    return hits > 0;
}

/* One bit for each of up to BITS entries of a node's list: whether its other end keeps the node. An
 * exact list holds everything up to its last key. */
static inline size_t mutual_bits(const Filter *filter, size_t node, size_t first, size_t count) {
    const Neighborhoods *found = filter->found;
    const uint32_t *targets = found->lists.targets + first, row = found->row_of_node[node];
    const float *distances = found->lists.weights + first;
    size_t bits = 0;
    if (found->approximate)
        for (size_t j = count; j-- > 0;)
            bits = 2 * bits + keeps(found, targets[j], node);
    else
        for (size_t j = count; j-- > 0;)
            bits = 2 * bits + (list_key(distances[j], row) <= filter->last_keys[targets[j]]);
    return bits;
}

static size_t slice_end(const Filter *filter, size_t slice) {
    return size_min((slice + 1) * SLICE_NODES, filter->found->lists.nodes);
}

static void find_last_keys(const Filter *filter, size_t slice) {
    const Neighborhoods *found = filter->found;
    for (size_t node = slice * SLICE_NODES; node < slice_end(filter, slice); node++) {
        size_t last = found->lists.offsets[node] + found->k[node] - 1;
        filter->last_keys[node] =
            list_key(found->lists.weights[last], found->row_of_node[found->lists.targets[last]]);
    }
}

/* Leaves each node's first bits in the graph's offsets, for fill_slice to use again. */
VECTORIZED static size_t count_entries(const Filter *filter, size_t slice, size_t *offsets) {
    const Neighborhoods *found = filter->found;
    size_t count = 0;
    for (size_t node = slice * SLICE_NODES, end = slice_end(filter, slice); node < end; node++)
        for (size_t from = 0, k = found->k[node]; from < k; from += BITS) {
            size_t bits = mutual_bits(filter, node, found->lists.offsets[node] + from,
                                      size_min(k - from, BITS));
            count += __builtin_popcountll(bits);
            if (from == 0)
                offsets[node + 1] = bits;
        }
    return count;
}

/* Turns distances into weights. */
VECTORIZED static void weigh(float *values, const float *sigmas_a, const float *sigmas_b,
                             size_t count) {
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        values[i] = weight_of(values[i], sigmas_a[i], sigmas_b[i]);
}

static void fill_slice(const Filter *filter, size_t slice, Graph *mutual) {
    enum { HELD = 512 }; /* edges are weighed this many at a time */
    const Neighborhoods found = *filter->found;
    float own_sigmas[HELD + BITS], other_sigmas[HELD + BITS];
    size_t held = 0, at = filter->slice_starts[slice];
    for (size_t node = slice * SLICE_NODES, end = slice_end(filter, slice); node < end; node++) {
        float sigma = found.sigma[node];
        for (size_t from = 0, k = found.k[node]; from < k; from += BITS) {
            size_t first = found.lists.offsets[node] + from;
            size_t bits = from ? mutual_bits(filter, node, first, size_min(k - from, BITS))
                               : mutual->offsets[node + 1];
            for (; bits; bits &= bits - 1, held++) {
                size_t entry = first + __builtin_ctzll(bits), other = found.lists.targets[entry];
                mutual->targets[at + held] = other;
                mutual->weights[at + held] = found.lists.weights[entry];
                own_sigmas[held] = sigma;
                other_sigmas[held] = found.sigma[other];
            }
            if (held >= HELD) {
                weigh(mutual->weights + at, own_sigmas, other_sigmas, held);
                at += held;
                held = 0;
            }
        }
        mutual->offsets[node + 1] = at + held;
    }
    weigh(mutual->weights + at, own_sigmas, other_sigmas, held);
}

static bool filter_lists(Filter *filter, Graph *mutual, Task *task) {
    const Graph *lists = &filter->found->lists;
    size_t slices = (lists->nodes + SLICE_NODES - 1) / SLICE_NODES;

    if (!NEW_ZEROED(mutual->offsets, lists->nodes + 1, &task->error) ||
        !NEW(filter->last_keys, lists->nodes, &task->error) ||
        !NEW_ZEROED(filter->slice_starts, slices + 1, &task->error))
        return false;
#pragma omp parallel num_threads(task_threads(task, graph_entries(lists)))
    {
#pragma omp for
        for (size_t slice = 0; slice < slices; slice++)
            find_last_keys(filter, slice);
#pragma omp for schedule(guided)
        for (size_t slice = 0; slice < slices; slice++)
            if (!task_canceled(task))
                filter->slice_starts[slice + 1] = count_entries(filter, slice, mutual->offsets);
    }
    for (size_t slice = 0; slice < slices; slice++)
        filter->slice_starts[slice + 1] += filter->slice_starts[slice];
    if (!task_check(task) || !NEW(mutual->targets, filter->slice_starts[slices], &task->error) ||
        !NEW(mutual->weights, filter->slice_starts[slices], &task->error))
        return false;
#pragma omp parallel for schedule(guided) num_threads(task_threads(task, graph_entries(lists)))
    for (size_t slice = 0; slice < slices; slice++)
        if (!task_canceled(task))
            fill_slice(filter, slice, mutual);
    return task_check(task);
}

static void describe(const Neighborhoods *found, const Graph *mutual, GraphStats *stats,
                     const Task *task) {
    size_t nodes = mutual->nodes, listed = 0, isolated = 0;
    size_t k_min = nodes, k_max = 0, degree_min = nodes, degree_max = 0;
#pragma omp parallel for reduction(+ : listed, isolated) reduction(min : k_min, degree_min)        \
    reduction(max : k_max, degree_max) num_threads(task_threads(task, nodes))
    for (size_t node = 0; node < nodes; node++) {
        size_t k = found->k[node], degree = mutual->offsets[node + 1] - mutual->offsets[node];
        /* Among copies the rule never stops, whatever part of the list was stored. */
        if (found->sigma[node] == 0 &&
            found->lists.weights[found->lists.offsets[node] + k - 1] == 0)
            k = found->k_max;
        listed += k;
        isolated += degree == 0;
        k_min = size_min(k_min, k);
        k_max = size_max(k_max, k);
        degree_min = size_min(degree_min, degree);
        degree_max = size_max(degree_max, degree);
    }
    double mean_degree = (double)graph_entries(mutual) / (double)nodes;
    *stats = (GraphStats){.nodes = nodes,
                          .edges = graph_entries(mutual) / 2,
                          .directed_edges = listed,
                          .isolated = isolated,
                          .k = {k_min, k_max, (double)listed / (double)nodes},
                          .degree = {degree_min, degree_max, mean_degree},
                          .edge_percent = 100 * mean_degree / (double)(nodes - 1),
                          .approximate = found->approximate,
                          .recall = found->recall};
}

bool refined_graph(const Neighborhoods *found, Graph *mutual, GraphStats *stats, Task *task) {
    Filter filter = {.found = found};
    Components components = {0};
    *mutual = (Graph){.nodes = found->lists.nodes};
    bool ok = filter_lists(&filter, mutual, task);
    free(filter.last_keys);
    free(filter.slice_starts);
    ok = ok && graph_components(mutual, &components, task);
    if (ok) {
        describe(found, mutual, stats, task);
        stats->components = components.count;
    } else {
        graph_free(mutual);
    }
    components_free(&components);
    return ok;
}
