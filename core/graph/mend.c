#include "core/graph/mend.h"

#include "core/base/memory.h"

typedef struct {
    const Neighborhoods *found;
    const Graph *mutual;
    const EdgeEnd *ends;
    Graph faint;       /* directed: the listed neighbours that do not list the node back */
    uint32_t *arrived; /* a node: the faint edges that lead to it */
} Mending;

/* A node's mutual edges are in the order of its list, so one walk down both finds the rest. */
static void list_faint(const Mending *work, size_t node) {
    const Graph *lists = &work->found->lists, *mutual = work->mutual, *faint = &work->faint;
    const float *sigma = work->found->sigma;
    size_t entry = lists->offsets[node], kept = mutual->offsets[node];
    for (size_t at = faint->offsets[node]; at < faint->offsets[node + 1]; at++, entry++) {
        while (kept < mutual->offsets[node + 1] && mutual->targets[kept] == lists->targets[entry]) {
            kept++;
            entry++;
        }
        uint32_t other = faint->targets[at] = lists->targets[entry];
        const EdgeEnd *own = &work->ends[node], *far = &work->ends[other];
        float distance = lists->weights[entry];
        float refined = refined_weight(distance, sigma[node], sigma[other]);
        faint->weights[at] = own->faint_share * edge_weight(own, far, distance, refined);
    }
}

static bool find_faint(Mending *work, Task *task) {
    const Graph *mutual = work->mutual;
    size_t listed = 0;
    for (size_t node = 0; node < mutual->nodes; node++)
        listed += work->found->k[node];
    if (!graph_create(&work->faint, mutual->nodes, listed - graph_entries(mutual), &task->error))
        return false;
    listed = 0;
    for (size_t node = 0; node < mutual->nodes; node++) {
        listed += work->found->k[node];
        work->faint.offsets[node + 1] = listed - mutual->offsets[node + 1];
    }
#pragma omp parallel for num_threads(task_threads(task, listed))
    for (size_t node = 0; node < mutual->nodes; node++)
        if (!task_canceled(task))
            list_faint(work, node);
    return task_check(task);
}

/* The nodes whose entries one thread writes. Every thread reads all the faint edges, in order, so
 * the outcome is the same for any number of shares. */
typedef struct {
    size_t first, count;
} Share;

static Share share_of(size_t nodes, size_t share, size_t shares) {
    size_t first = nodes * share / shares;
    return (Share){first, nodes * (share + 1) / shares - first};
}

static void count_arrivals(const Mending *work, Share share) {
    for (size_t entry = 0; entry < graph_entries(&work->faint); entry++)
        if (work->faint.targets[entry] - share.first < share.count)
            work->arrived[work->faint.targets[entry]]++;
}

static void copy_departures(const Mending *work, size_t node, const Graph *mended) {
    const Graph *lists = &work->found->lists, *mutual = work->mutual, *faint = &work->faint;
    size_t at = mended->offsets[node], listed = lists->offsets[node];
    for (size_t entry = mutual->offsets[node]; entry < mutual->offsets[node + 1]; entry++, at++) {
        uint32_t other = mended->targets[at] = mutual->targets[entry];
        while (lists->targets[listed] != other)
            listed++;
        mended->weights[at] = edge_weight(&work->ends[node], &work->ends[other],
                                          lists->weights[listed], mutual->weights[entry]);
    }
    for (size_t entry = faint->offsets[node]; entry < faint->offsets[node + 1]; entry++, at++) {
        mended->targets[at] = faint->targets[entry];
        mended->weights[at] = faint->weights[entry];
    }
}

static void fill_share(const Mending *work, Share share, const Graph *mended, Task *task) {
    const Graph *faint = &work->faint;
    for (size_t i = 0; i < share.count && !task_canceled(task); i++)
        copy_departures(work, share.first + i, mended);
    for (size_t entry = 0, node = 0; entry < graph_entries(faint); entry++) {
        uint32_t other = faint->targets[entry];
        if (other - share.first >= share.count)
            continue;
        while (faint->offsets[node + 1] <= entry)
            node++;
        size_t at = mended->offsets[other + 1] - work->arrived[other]--;
        mended->targets[at] = node;
        mended->weights[at] = faint->weights[entry];
    }
}

static bool combine(const Mending *work, Graph *mended, Task *task) {
    const Graph *mutual = work->mutual, *faint = &work->faint;
    size_t nodes = mutual->nodes, entries = graph_entries(mutual) + 2 * graph_entries(faint);
    size_t shares = task_threads(task, entries);
    if (!graph_create(mended, nodes, entries, &task->error))
        return false;
#pragma omp parallel for num_threads(shares)
    for (size_t share = 0; share < shares; share++)
        count_arrivals(work, share_of(nodes, share, shares));
    for (size_t node = 0, arrived = 0; node < nodes; node++) {
        arrived += work->arrived[node];
        mended->offsets[node + 1] = mutual->offsets[node + 1] + faint->offsets[node + 1] + arrived;
    }
#pragma omp parallel for num_threads(shares)
    for (size_t share = 0; share < shares; share++)
        fill_share(work, share_of(nodes, share, shares), mended, task);
    return task_check(task);
}

bool graph_mend(const Neighborhoods *found, const Graph *mutual, const EdgeEnd *ends, Graph *mended,
                Task *task) {
    Mending work = {.found = found, .mutual = mutual, .ends = ends};
    *mended = (Graph){0};
    bool ok = NEW_ZEROED(work.arrived, mutual->nodes, &task->error) && find_faint(&work, task) &&
              combine(&work, mended, task);
    graph_free(&work.faint);
    free(work.arrived);
    if (!ok)
        graph_free(mended);
    return ok;
}
