#include "api/read/csv/stacked.h"

#include "api/read/csv/header.h"
#include "core/base/memory.h"

enum { SHAPE_CELLS = 64, MOST_TITLE_ROWS = 3, FEWEST_DATA_ROWS = 2 };

static RowShape take_shape(CsvReader *reader) {
    Cell cells[SHAPE_CELLS];
    CsvRecord record = {.cells = cells, .capacity = SHAPE_CELLS};
    if (!csv_split(reader, &record)) {
        reader->at = reader->end;
        return (RowShape){0};
    }
    RowShape shape = {.used = record.used};
    for (size_t i = 0; i < size_min(record.used, SHAPE_CELLS); i++) {
        Looks looks = cell_looks(cells[i]);
        shape.numbers |= (uint64_t)(looks == LOOKS_NUMBER) << i;
        shape.words |= (uint64_t)(looks >= LOOKS_DATE) << i;
        shape.last = cells[i].raw;
    }
    return shape;
}

RowShape row_shape(CsvReader reader) {
    return take_shape(&reader);
}

static bool is_title(RowShape row) {
    return !row.numbers && __builtin_popcountll(row.words) == 1;
}

static bool is_names(RowShape row) {
    return !row.numbers && __builtin_popcountll(row.words) > 1;
}

typedef struct {
    bool found, titled;
    RowShape names;
    CsvReader rows; /* at the first data row */
} Opening;

static Opening find_opening(CsvReader reader, RowShape data) {
    Opening opening = {.names = take_shape(&reader)};
    for (size_t i = 0; i < MOST_TITLE_ROWS && is_title(opening.names) && csv_seek(&reader); i++) {
        opening.titled = true;
        opening.names = take_shape(&reader);
    }
    /* A row whose numbers are merely missing has no word where they belong. */
    bool foreign = (opening.names.words & data.numbers) || opening.names.used > data.used;
    opening.found = is_names(opening.names) && (foreign || opening.titled) && csv_seek(&reader) &&
                    (row_shape(reader).numbers & opening.names.words);
    opening.rows = reader;
    return opening;
}

bool opens_table(CsvReader reader, RowShape data) {
    return data.numbers && find_opening(reader, data).found;
}

static bool has_more_rows(CsvReader reader, size_t count) {
    for (size_t row = 0; row < count; row++)
        if (!csv_skip(&reader) || !csv_seek(&reader) || reader.gap)
            return false;
    return true;
}

/* A run of rows with numbers, and what stands right above it. */
typedef struct {
    RowShape above, first;
    size_t rows;
} Block;

/* An export's details, such as "Rows,150", are a few pairs above a longer table. */
static bool is_details(const Block *block, const Opening *next) {
    if (block->rows > MOST_METADATA_ROWS || __builtin_popcountll(block->first.numbers) > 1)
        return false;
    return !is_names(block->above) ||
           (!next->titled && !bytes_equal(block->above.last, next->names.last) &&
            has_more_rows(next->rows, block->rows));
}

const char *find_second_table(CsvReader reader) {
    Block block = {0};
    RowShape previous = {0};
    for (size_t row = 0; row < SAMPLE_ROWS && csv_seek(&reader); row++) {
        if (reader.gap && block.rows >= FEWEST_DATA_ROWS) {
            Opening next = find_opening(reader, block.first);
            if (next.found && !is_details(&block, &next))
                return reader.at;
            if (next.found)
                block.rows = 0;
        }
        bool adjoins = !reader.gap;
        RowShape shape = take_shape(&reader);
        if (shape.numbers && adjoins && previous.numbers && block.rows > 0)
            block.rows++;
        else if (shape.numbers && block.rows < FEWEST_DATA_ROWS)
            block = (Block){previous, shape, 1};
        previous = shape;
    }
    return NULL;
}
