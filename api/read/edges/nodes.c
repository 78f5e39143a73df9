#include "api/read/edges/nodes.h"

#include "api/read/frame/rows.h"
#include "core/base/memory.h"

static bool take_names(Frame *frame, const TextList *names, const uint32_t *order, Chunk *chunk,
                       Error *error) {
    Bytes *texts;
    char *at;
    if (!FRAME_NEW(texts, names->count, frame, error) ||
        !FRAME_NEW(at, names->text.size, frame, error))
        return false;
    for (size_t node = 0; node < names->count; at += texts[node++].size) {
        Bytes name = text_list_bytes(names, order[node]);
        texts[node] = (Bytes){memcpy(at, name.data, name.size), name.size};
    }
    chunk->items = (Items){TEXT_TYPE, texts, NULL};
    return true;
}

/* The degree counts a node's neighbours, and the strength sums the weights of its edges. */
static bool take_sums(Frame *frame, const Graph *graph, bool weighted, Chunk *chunk, Error *error) {
    float *sums;
    if (!FRAME_NEW(sums, graph->nodes, frame, error))
        return false;
    for (size_t node = 0; node < graph->nodes; node++) {
        double sum = 0;
        for (size_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++)
            sum += weighted ? graph->weights[at] : 1;
        sums[node] = (float)sum;
    }
    chunk->items = (Items){{TYPE_FLOAT, sizeof *sums, 0}, sums, NULL};
    return true;
}

static bool fill_frame(Frame *frame, const EdgeList *list, const uint32_t *order,
                       const Graph *graph, Error *error) {
    Chunk *chunks;
    return frame_add_field(frame, bytes_of("node"), error) &&
           frame_add_field(frame, bytes_of("degree"), error) &&
           (!list->weighted || frame_add_field(frame, bytes_of("strength"), error)) &&
           (chunks = frame_add_batch(frame, graph->nodes, error)) &&
           take_names(frame, &list->nodes.texts, order, &chunks[0], error) &&
           take_sums(frame, graph, false, &chunks[1], error) &&
           (!list->weighted || take_sums(frame, graph, true, &chunks[2], error)) &&
           frame_finish(frame, error);
}

/* Leaves the nodes whose bits are set, and the edges among them. */
static bool keep_nodes(Graph *graph, Bytes bits, Error *error) {
    uint32_t *places, count = 0;
    if (!NEW(places, graph->nodes, error))
        return false;
    for (size_t node = 0; node < graph->nodes; node++) {
        bool kept = node / 8 < bits.size && (unsigned char)bits.data[node / 8] >> node % 8 & 1;
        places[node] = kept ? count++ : NO_VALUE;
    }
    for (size_t node = 0, from = 0, to = 0; node < graph->nodes; node++) {
        for (size_t end = graph->offsets[node + 1]; from < end; from++) {
            uint32_t target = places[graph->targets[from]];
            if (places[node] != NO_VALUE && target != NO_VALUE) {
                graph->targets[to] = target;
                graph->weights[to++] = graph->weights[from];
            }
        }
        if (places[node] != NO_VALUE)
            graph->offsets[places[node] + 1] = to;
    }
    graph->nodes = count;
    free(places);
    return true;
}

static bool check_options(const ReadOptions *options, Error *error) {
    const struct {
        const char *name, *value;
    } unfit[] = {{"truth", options->truth},
                 {"id", options->id},
                 {"text", options->text},
                 {"categorical", options->categorical},
                 {"importance", options->importance}};
    for (size_t i = 0; i < sizeof unfit / sizeof *unfit; i++)
        if (unfit[i].value && *unfit[i].value && !bytes_are(bytes_of(unfit[i].value), "[]"))
            return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", unfit[i].name,
                                  "With `input=edges` the rows are edges and the labels are for "
                                  "nodes, so `%s` does not apply.",
                                  unfit[i].name);
    return true;
}

/* The user's parameters were about the table of edges. */
static bool replace_options(Source *source, bool weighted) {
    ReadOptions *options;
    if (!FRAME_NEW(options, 1, &source->frame, &source->task->error))
        return false;
    *options = (ReadOptions){.id = "node",
                             .columns = weighted ? "degree,strength" : "degree",
                             .input = INPUT_EDGES,
                             .only_rows = source->options->only_rows};
    source->options = options;
    return true;
}

static bool check_edges(const EdgeList *list, Task *task) {
    if (list->loops > 0)
        warnings_add(&task->warnings, "loops_skipped",
                     "%zu %s from a node to itself, which says nothing about its cluster.",
                     list->loops, list->loops == 1 ? "edge leads" : "edges lead");
    return list->edges.size > 0 ||
           FAIL(&task->error, ERROR_DATA, "invalid_edges",
                "The graph has no edge of a weight above 0 between two nodes.");
}

bool nodes_open(Source *source, EdgeList *list) {
    Task *task = source->task;
    Error *error = &task->error;
    Bytes only = source->options->only_rows;
    uint32_t *order = NULL;
    bool ok = check_options(source->options, error) && check_edges(list, task) &&
              NEW(order, list->nodes.texts.count, error) &&
              edge_list_sort_nodes(list, order, error) &&
              edge_list_to_graph(list, &source->graph, task) &&
              fill_frame(&source->frame, list, order, &source->graph, error) &&
              (only.size == 0 || keep_nodes(&source->graph, only, error)) &&
              replace_options(source, list->weighted) && frame_open(source, &source->frame);
    free(order);
    return ok;
}
