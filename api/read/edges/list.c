#include "api/read/edges/list.h"

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

bool edge_list_add(EdgeList *list, size_t from, size_t to, double weight, Error *error) {
    Edge edge = {(uint32_t)from, (uint32_t)to, (float)weight};
    list->loops += from == to && edge.weight > 0;
    if (from != to && edge.weight > 0)
        BUFFER_PUSH(&list->edges, edge);
    return buffer_check(&list->edges, error);
}

static bool are_numbers(const TextList *names) {
    for (size_t i = 0; i < names->text.size; i++)
        if (names->text.data[i] != 0 && !is_digit(names->text.data[i]))
            return false;
    return true;
}

static int by_number(const void *left, const void *right, void *names) {
    Bytes a = text_list_bytes(names, *(const uint32_t *)left);
    Bytes b = text_list_bytes(names, *(const uint32_t *)right);
    return a.size != b.size ? (a.size > b.size) - (a.size < b.size)
                            : memcmp(a.data, b.data, a.size);
}

bool edge_list_sort_nodes(EdgeList *list, uint32_t *order, Error *error) {
    size_t count = list->nodes.texts.count;
    for (size_t i = 0; i < count; i++)
        order[i] = (uint32_t)i;
    if (!are_numbers(&list->nodes.texts))
        return true;
    uint32_t *places;
    if (!NEW(places, count, error))
        return false;
    qsort_r(order, count, sizeof *order, by_number, &list->nodes.texts);
    for (size_t i = 0; i < count; i++)
        places[order[i]] = (uint32_t)i;
    Edge *edges = BUFFER_ITEMS(&list->edges, Edge);
    for (size_t i = 0; i < BUFFER_COUNT(&list->edges, Edge); i++)
        edges[i] = (Edge){places[edges[i].from], places[edges[i].to], edges[i].weight};
    free(places);
    return true;
}

/* `ends` says for each node where its next entry goes. */
static void put_entry(Graph *graph, size_t *ends, uint32_t node, uint32_t target, float weight) {
    size_t at = ends[node]++;
    graph->targets[at] = target;
    graph->weights[at] = weight;
}

static bool list_neighbors(const EdgeList *list, size_t *ends, Graph *graph, Task *task) {
    const Edge *edges = BUFFER_ITEMS(&list->edges, Edge);
    size_t count = BUFFER_COUNT(&list->edges, Edge);
    if (!graph_create(graph, list->nodes.texts.count, 2 * count, &task->error))
        return false;
    for (size_t i = 0; i < count; i++) {
        graph->offsets[edges[i].from + 1]++;
        graph->offsets[edges[i].to + 1]++;
    }
    for (size_t node = 0; node < graph->nodes; node++) {
        ends[node] = graph->offsets[node];
        graph->offsets[node + 1] += graph->offsets[node];
    }
    for (size_t i = 0; i < count && !task_canceled(task); i++) {
        put_entry(graph, ends, edges[i].from, edges[i].to, edges[i].weight);
        put_entry(graph, ends, edges[i].to, edges[i].from, edges[i].weight);
    }
    return task_check(task);
}

/* The transpose of a symmetric graph is the same graph, with its neighbours in order. */
static bool sort_neighbors(const Graph *listed, size_t *ends, Graph *graph, Task *task) {
    if (!graph_create(graph, listed->nodes, graph_entries(listed), &task->error))
        return false;
    memcpy(graph->offsets, listed->offsets, (graph->nodes + 1) * sizeof *ends);
    memcpy(ends, listed->offsets, graph->nodes * sizeof *ends);
    for (uint32_t node = 0; node < graph->nodes && !task_canceled(task); node++)
        for (size_t at = listed->offsets[node]; at < listed->offsets[node + 1]; at++)
            put_entry(graph, ends, listed->targets[at], node, listed->weights[at]);
    return task_check(task);
}

static void join_repeats(Graph *graph) {
    for (size_t node = 0, from = 0, to = 0; node < graph->nodes; graph->offsets[++node] = to) {
        for (size_t end = graph->offsets[node + 1]; from < end; to++) {
            uint32_t target = graph->targets[from];
            double weight = 0;
            while (from < end && graph->targets[from] == target)
                weight += graph->weights[from++];
            graph->targets[to] = target;
            graph->weights[to] = (float)weight;
        }
    }
}

bool edge_list_to_graph(EdgeList *list, Graph *graph, Task *task) {
    Graph listed = {0};
    size_t *ends;
    bool ok = NEW(ends, list->nodes.texts.count, &task->error) &&
              list_neighbors(list, ends, &listed, task);
    buffer_free(&list->edges);
    ok = ok && sort_neighbors(&listed, ends, graph, task);
    if (ok)
        join_repeats(graph);
    graph_free(&listed);
    free(ends);
    return ok;
}

void edge_list_free(EdgeList *list) {
    dictionary_free(&list->nodes);
    buffer_free(&list->edges);
}
