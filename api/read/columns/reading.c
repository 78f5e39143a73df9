#include "api/read/columns/reading.h"

#include "core/base/memory.h"

bool reading_open(Reading *reading, Bytes data, const ReadOptions *options, const Limits *limits,
                  Task *task) {
    *reading = (Reading){.task = task,
                         .error = &task->error,
                         .id = NO_COLUMN,
                         .truth = NO_COLUMN,
                         .weight = NO_COLUMN,
                         .keywords = NO_COLUMN};
    return source_open(&reading->source, data, options, limits, task) && name_columns(reading) &&
           NEW_ZEROED(reading->columns, reading->source.width, reading->error);
}

void reading_close(Reading *reading) {
    for (size_t column = 0; reading->columns && column < reading->source.width; column++)
        dictionary_free(&reading->columns[column].tally.classes);
    free(reading->columns);
    dictionary_free(&reading->names);
    dictionary_free(&reading->folded);
    buffer_free(&reading->folded_columns);
    dictionary_free(&reading->notation.missing_values);
    matrix_free(&reading->grid);
    dataset_free(&reading->whole);
    text_list_free(&reading->ids);
    source_close(&reading->source);
}
