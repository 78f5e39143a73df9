#include "api/read/csv/sample.h"

#include "api/read/csv/lists.h"
#include "api/read/text/number.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

/* A wide table is judged by fewer rows. */
enum { ENOUGH_CELLS = 8192, FEWEST_ROWS = 12 };

Looks cell_looks(Cell cell) {
    const Notation point = {.decimal = '.'};
    double value;
    if (number_read(cell.raw, '.', &value))
        return LOOKS_NUMBER;
    cell = (Cell){text_trim(cell.raw), CELL_PLAIN};
    if (cell.raw.size == 0)
        return LOOKS_EMPTY;
    if (is_list_of_numbers(cell.raw))
        return LOOKS_NUMBER;
    ValueKind kind = cell_read(cell, &point, &(Buffer){0}, &value);
    if (kind == VALUE_NUMBER || number_read_formatted(cell.raw, ',', &value))
        return LOOKS_NUMBER;
    if (kind == VALUE_MISSING || kind == VALUE_INFINITE)
        return LOOKS_MISSING;
    return kind == VALUE_DATE ? LOOKS_DATE : LOOKS_WORD;
}

static void add_row(CsvSample *sample, CsvReader start, const CsvRecord *record) {
    SampleRow *row = &sample->rows[sample->row_count++];
    *row = (SampleRow){.start = start,
                       .count = record->count,
                       .used = record->used,
                       .first_cell = BUFFER_COUNT(&sample->cells, SampleCell),
                       .kept = size_min(record->count, record->capacity)};
    for (size_t i = 0; i < row->kept; i++) {
        SampleCell cell = {.cell = record->cells[i], .looks = cell_looks(record->cells[i])};
        cell.whole = text_to_count(text_trim(cell.cell.raw), &cell.value);
        row->filled += cell.looks != LOOKS_EMPTY;
        row->numbers += cell.looks == LOOKS_NUMBER;
        row->words += cell.looks == LOOKS_WORD || cell.looks == LOOKS_DATE;
        BUFFER_PUSH(&sample->cells, cell);
    }
}

/* Rows vote for their count, and numbers add weight, since titles and notes hold few. */
static void find_typical_row(CsvSample *sample) {
    size_t most_votes = 0;
    for (size_t i = 0; i < sample->row_count; i++) {
        size_t count = sample->rows[i].count, votes = 0, width = 0;
        if (i > 0 && count == sample->count)
            continue;
        for (const SampleRow *row = sample->rows; row < sample->rows + sample->row_count; row++) {
            if (row->count == count) {
                votes += 1 + row->numbers;
                width = size_max(width, row->used);
            }
        }
        if (votes >= most_votes) {
            most_votes = votes;
            sample->count = count;
            sample->width = size_max(width, 1);
        }
    }
}

static bool was_taken(const CsvSample *sample, const CsvReader *reader, size_t most_cells) {
    const CsvReader *from = &sample->from;
    return from->at == reader->at && from->end == reader->end &&
           from->delimiter == reader->delimiter && sample->most_cells == most_cells;
}

bool csv_sample_take(CsvSample *sample, CsvReader reader, size_t most_cells, Error *error) {
    if (was_taken(sample, &reader, most_cells))
        return true;
    sample->from = reader;
    sample->most_cells = most_cells;
    CsvRecord record = {.capacity = size_min(most_cells, (size_t)(reader.end - reader.at) + 1)};
    if (!NEW(record.cells, record.capacity, error))
        return false;
    sample->row_count = sample->cells.size = sample->count = sample->width = 0;
    while (sample->row_count < SAMPLE_ROWS && csv_seek(&reader)) {
        CsvReader start = reader;
        if (!csv_split(&reader, &record))
            break;
        add_row(sample, start, &record);
        if (sample->row_count >= FEWEST_ROWS &&
            BUFFER_COUNT(&sample->cells, SampleCell) >= ENOUGH_CELLS)
            break;
    }
    free(record.cells);
    find_typical_row(sample);
    return buffer_check(&sample->cells, error);
}

void csv_sample_free(CsvSample *sample) {
    buffer_free(&sample->cells);
}

SampleCell sample_cell(const CsvSample *sample, size_t row, size_t column) {
    if (column >= sample->rows[row].kept)
        return (SampleCell){.cell = EMPTY_CELL};
    return BUFFER_ITEMS(&sample->cells, SampleCell)[sample->rows[row].first_cell + column];
}

bool sample_row_fits(const CsvSample *sample, size_t row) {
    const SampleRow *it = &sample->rows[row];
    return it->start.sheet || (it->count >= sample->width && it->used <= sample->count);
}

bool sample_counts_up(const CsvSample *sample, size_t row) {
    for (size_t next = row; next < sample->row_count; next++) {
        SampleCell cell = sample_cell(sample, next, 0);
        if (!cell.whole || cell.value != sample_cell(sample, row, 0).value + (next - row))
            return false;
    }
    return row + 1 < sample->row_count;
}
