#include "server/cli/predict_output.h"

#include <unistd.h>

#include "api/write/text.h"

Gathered gathered_start(void) {
    const char *folder = getenv("TMPDIR");
    Gathered gathered = {0};
    for (ArrayKind kind = 0; kind < ARRAY_KINDS; kind++)
        gathered.arrays[kind] = spool_in(folder && *folder ? folder : "/tmp");
    return gathered;
}

static void write_item(Sink *sink, ArrayKind kind, const Labeled *labeled, size_t row,
                       size_t point) {
    RowLabels rows = labeled_rows(labeled);
    if (kind == ARRAY_IDS)
        sink_json_bytes(sink, text_list_bytes(&labeled->table.ids, row));
    else if (rows.skipped && rows.skipped[row])
        sink_text(sink, "null");
    else if (kind == ARRAY_LABELS)
        sink_integer(sink, row_labels_number(&rows, point));
    else
        sink_fraction(sink, rows.confidence[point]);
}

static bool add_items(Spool *spool, ArrayKind kind, const Labeled *labeled, Error *error) {
    const Table *table = &labeled->table;
    size_t count = kind == ARRAY_IDS ? table->ids.count : table->rows, before = spool->size;
    Sink sink;
    sink_open(&sink, spool_drain, spool);
    for (size_t row = 0, point = 0; row < count; row++) {
        sink_comma(&sink, before + row);
        write_item(&sink, kind, labeled, row, point);
        point += !table->skipped || !table->skipped[row];
    }
    return sink_finish(&sink, error);
}

/* Each piece numbers its classes afresh. */
static bool add_truth(Gathered *gathered, const Labeled *labeled, Error *error) {
    const Table *table = &labeled->table;
    for (size_t point = 0; table->truth && point < table->points.rows; point++) {
        size_t number = 0;
        if (table->truth[point] != NO_CLASS &&
            !dictionary_add(&gathered->classes,
                            text_list_bytes(&table->classes, (size_t)table->truth[point]), &number,
                            error))
            return false;
        int32_t class = table->truth[point] == NO_CLASS ? NO_CLASS : (int32_t)number;
        BUFFER_PUSH(&gathered->truth, class);
        BUFFER_PUSH(&gathered->labels, labeled->prediction.labels[point]);
    }
    return buffer_check(&gathered->truth, error) && buffer_check(&gathered->labels, error);
}

bool gathered_add(Gathered *gathered, const Labeled *labeled, Error *error) {
    for (ArrayKind kind = 0; kind < ARRAY_KINDS; kind++)
        if (!add_items(&gathered->arrays[kind], kind, labeled, error))
            return false;
    return add_truth(gathered, labeled, error);
}

/* Reads the file back, since a mapping of it would count as memory. */
static bool write_items(Sink *sink, Spool *spool, Error *error) {
    char bytes[SINK_BUFFER_BYTES];
    if (!spool_finish(spool, error))
        return false;
    if (spool->file < 0)
        sink_bytes(sink, spool->held.data, spool->held.size);
    for (size_t done = 0; spool->file >= 0 && done < spool->size;) {
        ssize_t got = pread(spool->file, bytes, sizeof bytes, (off_t)done);
        if (got <= 0)
            return FAIL(error, ERROR_UNAVAILABLE, "read_failed",
                        "A temporary file cannot be read back.");
        sink_bytes(sink, bytes, (size_t)got);
        done += (size_t)got;
    }
    return true;
}

bool gathered_write(Sink *sink, Gathered *gathered, const SavedModel *model, size_t clusters,
                    const Drift *drift, Task *task) {
    static const char *const STARTS[] = {"{\"labels\":[", ",\"confidence\":[", ",\"ids\":["};
    Table all = {.points.rows = BUFFER_COUNT(&gathered->truth, int32_t),
                 .truth = BUFFER_ITEMS(&gathered->truth, int32_t)};
    TruthScores truth;
    bool ok = truth_score(&all, BUFFER_ITEMS(&gathered->labels, int32_t), &truth, task);
    for (ArrayKind kind = 0; ok && kind < ARRAY_KINDS && gathered->arrays[kind].size > 0; kind++) {
        sink_text(sink, STARTS[kind]);
        ok = write_items(sink, &gathered->arrays[kind], &task->error);
        sink_char(sink, ']');
    }
    return ok && prediction_end_write(sink, model, clusters, &truth, drift, task);
}

void gathered_free(Gathered *gathered) {
    for (ArrayKind kind = 0; kind < ARRAY_KINDS; kind++)
        spool_free(&gathered->arrays[kind]);
    dictionary_free(&gathered->classes);
    buffer_free(&gathered->truth);
    buffer_free(&gathered->labels);
}
