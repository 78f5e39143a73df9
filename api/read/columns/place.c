/* Cells are not kept, so the one that a message quotes is read again. */
#include "api/read/columns/reading.h"

#include <stdio.h>

typedef struct {
    const Source *source;
    size_t row, column;
    CellPlace place;
} Search;

CellPlace place_in_row(const Source *source, const Row *row, size_t column) {
    CellPlace place = {.line = row->line};
    bool by_line = row->line > 0 && strcmp(source->detected.format, "json") != 0;
    snprintf(place.where, sizeof place.where, "%s %zu",
             by_line && !source->sheet ? "on line" : "in row",
             by_line ? row->line : row->index + 1);
    Spelling spelling;
    Buffer scratch = {0};
    place.text = excerpt(text_trim(cell_text(row_cell(source, row, column, &spelling), &scratch)));
    buffer_free(&scratch);
    return place;
}

static bool look_at_row(void *context, const Row *row) {
    Search *search = context;
    if (row->index == search->row)
        search->place = place_in_row(search->source, row, search->column);
    return row->index < search->row;
}

CellPlace place_of(const Reading *reading, size_t row, size_t column) {
    const Source *source = &reading->source;
    const Part *parts = BUFFER_ITEMS(&source->parts, Part);
    size_t part = 0;
    while (row >= parts[part].first_row + parts[part].rows)
        part++;
    Search search = {.source = source, .row = row, .column = column};
    Error ignored;
    source_visit(source, part, part + 1, look_at_row, &search, &ignored);
    return search.place;
}
