#include "api/read/edges/edges.h"

#include <math.h>

#include "api/read/edges/columns.h"
#include "api/read/edges/nodes.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

typedef struct {
    const Source *table;
    EdgeColumns columns;
    Notation notation;
    EdgeList list;
    uint32_t *numbered; /* a small whole number: its node plus 1, or 0; quicker than its name */
    size_t numbered_count;
    size_t gaps, first_gap, unweighed;
    Buffer scratch;
    Error *error;
} Listing;

static bool refuse_cell(const Listing *it, const Row *row, size_t column, const char *fault) {
    Spelling spelling;
    bool by_line = row->line > 0 && it->table->detected.delimiter;
    error_set(it->error, ERROR_DATA, "invalid_edges", "Column %zu holds \"%s\" %s %zu, %s.",
              column + 1, excerpt(row_cell(it->table, row, column, &spelling).raw).text,
              by_line ? "on line" : "in row", by_line ? row->line : row->index + 1, fault);
    error_locate(it->error, row->line, NULL, NULL);
    return false;
}

/* 7.0 is the node 7, as a program may write it, but 007 is another. */
static bool read_whole(Bytes *name, size_t *number) {
    Bytes digits = bytes_first(*name, name->size - (bytes_finish(*name, ".0") ? 2 : 0));
    if (!text_to_count(digits, number) || (digits.size > 1 && digits.data[0] == '0'))
        return false;
    *name = digits;
    return true;
}

/* `node` is NOT_FOUND for an empty cell. A word such as "NA" may well be a name. */
static bool read_node(Listing *it, const Row *row, size_t column, size_t *node) {
    Spelling spelling;
    Bytes name = text_trim(cell_text(row_cell(it->table, row, column, &spelling), &it->scratch));
    size_t number;
    *node = NOT_FOUND;
    if (name.size == 0 || dictionary_find(&it->notation.missing_values, name) != NOT_FOUND)
        return true;
    if (!read_whole(&name, &number) || number >= it->numbered_count)
        return dictionary_add(&it->list.nodes, name, node, it->error);
    if (it->numbered[number] == 0 && !dictionary_add(&it->list.nodes, name, node, it->error))
        return false;
    if (it->numbered[number] == 0)
        it->numbered[number] = (uint32_t)*node + 1;
    *node = it->numbered[number] - 1;
    return true;
}

/* `weight` is NaN if it is missing. */
static bool read_weight(Listing *it, const Row *row, double *weight) {
    size_t column = it->columns.weight;
    *weight = column == NO_COLUMN ? 1 : row->numbers[column];
    ValueKind kind = VALUE_NUMBER;
    if (column != NO_COLUMN && (isnan(*weight) || it->notation.decimal != '.' ||
                                it->notation.missing_values.texts.count > 0)) {
        Spelling spelling;
        kind = cell_read(row_cell(it->table, row, column, &spelling), &it->notation, &it->scratch,
                         weight);
    }
    if (kind == VALUE_MISSING)
        *weight = NAN;
    return kind == VALUE_MISSING || (kind == VALUE_NUMBER && is_edge_weight(*weight)) ||
           refuse_cell(it, row, column, "and the weight of an edge is a number from 0 to 1e28");
}

static bool read_edge(void *context, const Row *row) {
    Listing *it = context;
    if (row->index < it->columns.header_rows ||
        (row->index + 1 == it->table->rows && it->table->ends_in_total))
        return true;
    const size_t *ends = it->columns.ends;
    size_t from, to;
    double weight;
    if (!read_node(it, row, ends[0], &from) || !read_node(it, row, ends[1], &to) ||
        !read_weight(it, row, &weight))
        return false;
    if (from != NOT_FOUND && to != NOT_FOUND && !isnan(weight))
        return edge_list_add(&it->list, from, to, weight, it->error);
    it->unweighed += isnan(weight);
    if (it->gaps++ == 0)
        it->first_gap = row->index + 1 - it->columns.header_rows;
    return it->table->options->missing != MISSING_ERROR ||
           refuse_cell(it, row,
                       from == NOT_FOUND ? ends[0]
                       : to == NOT_FOUND ? ends[1]
                                         : it->columns.weight,
                       "so the edge is not whole");
}

/* A semicolon is there to leave the comma to numbers. */
static bool read_notation(const Source *table, Notation *notation, Error *error) {
    char given = option_decimal(table->options);
    bool comma = table->detected.delimiter == ';' && bytes_hold(table->text.utf8, ',');
    notation->decimal = given ? given : comma ? ',' : '.';
    TextList items = {0};
    bool ok = option_list(table->options->missing_values, "missing_values", &items, error);
    for (size_t i = 0, number; ok && i < items.count; i++)
        ok = dictionary_add(&notation->missing_values, text_list_bytes(&items, i), &number, error);
    text_list_free(&items);
    return ok;
}

static bool list_edges(Listing *it, Source *table) {
    it->numbered_count = 2 * table->rows;
    if (!find_edge_columns(table, &it->columns) ||
        !read_notation(table, &it->notation, it->error) ||
        !NEW_ZEROED(it->numbered, it->numbered_count, it->error) ||
        !source_visit(table, 0, source_part_count(table), read_edge, it, it->error) ||
        !buffer_check(&it->scratch, it->error))
        return false;
    it->list.weighted = it->columns.weight != NO_COLUMN;
    if (it->list.edges.size == 0 && it->gaps > 0 && it->unweighed == it->gaps)
        return FAIL(it->error, ERROR_DATA, "invalid_edges",
                    "Column %zu holds the edges' weights, but it is empty. Fill it, or name it in "
                    "`ignore`.",
                    it->columns.weight + 1);
    if (it->gaps > 0)
        warnings_add(&table->task->warnings, "edges_skipped",
                     "%zu %s an end or a weight, the first being data row %zu. Such a row is no "
                     "edge, but the nodes that it names are kept.",
                     it->gaps, it->gaps == 1 ? "row lacks" : "rows lack", it->first_gap);
    return true;
}

bool edges_open_table(Source *source, Source *table) {
    Listing it = {.table = table, .error = &source->task->error};
    source->frame.format = table->detected.format;
    bool ok = list_edges(&it, table);
    free(it.numbered);
    buffer_free(&it.scratch);
    dictionary_free(&it.notation.missing_values);
    ok = ok && nodes_open(source, &it.list);
    edge_list_free(&it.list);
    source->detected = table->detected;
    source->detected.header = table->names.count > 0;
    return ok;
}

typedef struct {
    const Entries *entries;
    EdgeList list;
} MatrixListing;

/* An edge gets the mean of its two entries. */
static bool add_entry(void *context, size_t row, size_t col, double value) {
    MatrixListing *it = context;
    size_t first = it->entries->first_index;
    Error *error = &it->entries->task->error;
    it->list.weighted |= value != 0 && value != 1;
    return is_edge_weight(value)
               ? edge_list_add(&it->list, row, col, value / 2, error)
               : FAIL(error, ERROR_DATA, "invalid_edges",
                      "The matrix holds %g for the nodes %zu and %zu, and the weight of an edge is "
                      "a number from 0 to 1e28.",
                      value, row + first, col + first);
}

bool edges_open_matrix(Source *source, const Entries *entries) {
    enum { NODE_CELLS = 16 }; /* about the room that a node takes */
    Error *error = &source->task->error;
    if (entries->rows != entries->cols)
        return FAIL(error, ERROR_DATA, "invalid_edges",
                    "With `input=edges` a matrix must be square, but this one has %zu rows and %zu "
                    "columns.",
                    entries->rows, entries->cols);
    MatrixListing it = {.entries = entries};
    source->frame.format = entries->format;
    bool ok = limit_rows(source->limits, entries->rows, error) &&
              limit_cells(source->limits, entries->rows, NODE_CELLS, entries->size, error);
    for (size_t row = 0, node; ok && row < entries->rows; row++)
        ok = dictionary_add(
            &it.list.nodes,
            bytes_of(number_spell((double)(row + entries->first_index), false).text), &node, error);
    ok = ok && entries_visit(entries, add_entry, &it) && nodes_open(source, &it.list);
    edge_list_free(&it.list);
    return ok;
}
