/* Gathers each point's cells of free text. */
#include "api/read/columns/reading.h"

typedef struct {
    const Assembly *assembly;
    const size_t *places;
    size_t count;
    Buffer scratch, joined;
} Gathering;

static bool gather_row(void *context, const Row *row) {
    Gathering *gathering = context;
    const Reading *reading = gathering->assembly->reading;
    Table *table = gathering->assembly->table;
    if (is_skipped(table, row->index))
        return true;
    gathering->joined.size = 0;
    for (size_t i = 0; i < gathering->count; i++) {
        if (gathering->places[i] == NO_COLUMN)
            continue;
        Spelling spelling;
        Cell cell = row_cell(&reading->source, row, gathering->places[i], &spelling);
        Bytes text = text_trim(cell_text(cell, &gathering->scratch));
        if (text_is_missing(text, &reading->notation))
            continue;
        if (gathering->joined.size > 0)
            buffer_add_byte(&gathering->joined, '\n');
        buffer_add(&gathering->joined, text);
    }
    return text_list_add(&table->texts, buffer_bytes(&gathering->joined), reading->error);
}

static bool gather(const Assembly *assembly, const size_t *places, size_t count) {
    const Reading *reading = assembly->reading;
    Gathering gathering = {.assembly = assembly, .places = places, .count = count};
    bool ok = source_visit(&reading->source, 0, source_part_count(&reading->source), gather_row,
                           &gathering, reading->error) &&
              buffer_check(&gathering.scratch, reading->error) &&
              buffer_check(&gathering.joined, reading->error);
    buffer_free(&gathering.scratch);
    buffer_free(&gathering.joined);
    return ok;
}

bool take_texts(const Assembly *assembly) {
    const Reading *reading = assembly->reading;
    const Schema *schema = assembly->schema;
    Table *table = assembly->table;
    size_t first = schema->count;
    while (first > 0 && schema->columns[first - 1].kind == FEATURE_EMBEDDING)
        first--;
    for (size_t i = first; i < schema->count; i++)
        if (!text_list_add(&table->text_columns, text_list_bytes(&schema->names, i),
                           reading->error))
            return false;
    table->embeds_text = first < schema->count;
    if (table->embeds_text)
        return gather(assembly, assembly->places + first, schema->count - first);
    return reading->keywords == NO_COLUMN ||
           (text_list_add(&table->text_columns,
                          text_list_bytes(&reading->names.texts, reading->keywords),
                          reading->error) &&
            gather(assembly, &reading->keywords, 1));
}
