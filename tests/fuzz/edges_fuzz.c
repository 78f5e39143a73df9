/* The input is a list of edges or a matrix, in any format, and must make a sound graph. */
#include <math.h>

#include "api/read/table.h"
#include "tests/fuzz/exercise.h"

static const ReadOptions OPTIONS[] = {
    {.input = INPUT_EDGES},
    {.input = INPUT_EDGES, .features = FEATURES_ALL, .missing = MISSING_KEEP},
    {.input = INPUT_EDGES, .columns = "2,1", .weight = "3", .missing_values = "x"},
    {.input = INPUT_EDGES, .ignore = "weight", .missing = MISSING_ERROR, .header = HEADER_NO},
};

static bool has_edge(const Graph *graph, size_t from, size_t to) {
    for (size_t at = graph->offsets[from]; at < graph->offsets[from + 1]; at++)
        if (graph->targets[at] == to)
            return true;
    return false;
}

static void check_graph(const Table *table) {
    const Graph *graph = &table->graph;
    REQUIRE(graph->nodes == table->points.rows && graph->nodes == table->ids.count);
    for (size_t node = 0; node < graph->nodes; node++) {
        for (size_t at = graph->offsets[node]; at < graph->offsets[node + 1]; at++) {
            size_t target = graph->targets[at];
            REQUIRE(target < graph->nodes && target != node && has_edge(graph, target, node));
            REQUIRE(at == graph->offsets[node] || graph->targets[at - 1] < target);
            REQUIRE(graph->weights[at] > 0 && isfinite(graph->weights[at]));
        }
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const ReadOptions *options = &OPTIONS[size % (sizeof OPTIONS / sizeof *OPTIONS)];
    Bytes bytes = {(const char *)data, size};
    Task task;
    task_init(&task, 1);
    Table table;
    if (table_read(&table, bytes, options, &FUZZ_LIMITS, &task)) {
        check_graph(&table);
        check_writer(&table, bytes, options, &task);
    } else {
        check_error(&task.error);
    }
    table_free(&table);
    return 0;
}
