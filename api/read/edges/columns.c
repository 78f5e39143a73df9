#include "api/read/edges/columns.h"

#include "api/read/text/unicode.h"

static const char *const END_NAMES[2] = {
    "source|src|from|source_id|from_id|node1|node_1",
    "target|dst|dest|to|destination|target_id|to_id|node2|node_2"};
static const char WEIGHT_NAMES[] = "weight|weights|value|count|strength|similarity|w";

static size_t find_among(const TextList *names, const char *words) {
    for (size_t column = 0; column < names->count; column++)
        if (text_among(text_trim(text_list_bytes(names, column)), words))
            return column;
    return NO_COLUMN;
}

static size_t find_named(const TextList *names, const char *name) {
    for (size_t column = 0; name && *name && column < names->count; column++) {
        Bytes own = text_trim(text_list_bytes(names, column));
        if (own.size == strlen(name) && strncasecmp(own.data, name, own.size) == 0)
            return column;
    }
    return NO_COLUMN;
}

static bool is_number(Bytes text) {
    double value;
    return number_read(text, '.', &value) || number_read(text, ',', &value);
}

/* The first row, and what the later ones show about it. */
typedef struct {
    const Source *table;
    TextList cells, second; /* the second row's, if all are words */
    bool is_header;
    Buffer scratch;
} Trial;

static Bytes text_at(Trial *trial, const Row *row, size_t column, Spelling *spelling) {
    return text_trim(cell_text(row_cell(trial->table, row, column, spelling), &trial->scratch));
}

static bool names_ends(const TextList *cells) {
    return find_among(cells, END_NAMES[0]) != NO_COLUMN &&
           find_among(cells, END_NAMES[1]) != NO_COLUMN;
}

/* False at a number, too. */
static bool take_words(Trial *trial, const Row *row, TextList *cells) {
    for (size_t column = 0; column < trial->table->width; column++) {
        Spelling spelling;
        Bytes text = text_at(trial, row, column, &spelling);
        if (is_number(text) || !text_list_add(cells, text, &trial->table->task->error))
            return false;
    }
    return true;
}

/* Words are names if they stand above numbers, or if neither of them is ever a node. */
static bool try_row(void *context, const Row *row) {
    Trial *trial = context;
    if (row->index == 0)
        return take_words(trial, row, &trial->cells) &&
               !(trial->is_header = names_ends(&trial->cells));
    if (row->index == 1 && !take_words(trial, row, &trial->second))
        text_list_free(&trial->second);
    trial->is_header = true;
    Spelling spelling;
    size_t numbers = 0; /* a lone one among the first two may be a node like any other */
    for (size_t column = 0; row->index == 1 && column < trial->table->width; column++)
        if (is_number(text_at(trial, row, column, &spelling)) && (column > 1 || ++numbers == 2))
            return false;
    for (size_t column = 0; column < 2; column++) {
        Bytes node = text_at(trial, row, column, &spelling);
        trial->is_header &= !bytes_equal(node, text_list_bytes(&trial->cells, 0)) &&
                            !bytes_equal(node, text_list_bytes(&trial->cells, 1));
    }
    return trial->is_header;
}

/* A spreadsheet may have a row of group names above the header. */
static bool find_header(Source *table, size_t *rows) {
    if (table->binary || table->names.count > 0 || table->options->header != HEADER_AUTO)
        return true;
    Error *error = &table->task->error;
    Trial trial = {.table = table};
    bool ok = source_visit(table, 0, source_part_count(table), try_row, &trial, error);
    *rows = trial.is_header ? 1 + names_ends(&trial.second) : 0;
    ok = ok && (*rows == 0 ||
                text_list_add_all(&table->names, *rows == 1 ? &trial.cells : &trial.second, error));
    text_list_free(&trial.cells);
    text_list_free(&trial.second);
    buffer_free(&trial.scratch);
    return ok;
}

static bool find_given(const Source *table, const char *name, const char *parameter,
                       size_t *column) {
    size_t number;
    *column = find_named(&table->names, name);
    if (*column == NO_COLUMN && text_to_count(bytes_of(name), &number) && number - 1 < table->width)
        *column = number - 1;
    return *column != NO_COLUMN ||
           FAIL_PARAMETER(&table->task->error, ERROR_PARAMETER, "unknown_column", parameter,
                          "`%s` names the column \"%s\", which the table of edges lacks.",
                          parameter, excerpt_of(name).text);
}

static bool find_given_ends(const Source *table, const TextList *given, size_t ends[2]) {
    if (given->count != 2)
        return FAIL_PARAMETER(
            &table->task->error, ERROR_PARAMETER, "invalid_parameter", "columns",
            "With `input=edges`, `columns` names two columns: the source and the target.");
    return find_given(table, text_list_at(given, 0), "columns", &ends[0]) &&
           find_given(table, text_list_at(given, 1), "columns", &ends[1]);
}

/* pandas and R write their row labels first, without a name. */
static void guess_ends(const Source *table, size_t ends[2]) {
    ends[0] = find_among(&table->names, END_NAMES[0]);
    ends[1] = find_among(&table->names, END_NAMES[1]);
    if (ends[0] != NO_COLUMN && ends[1] != NO_COLUMN)
        return;
    ends[0] =
        table->width > 2 && table->names.count > 0 && text_list_bytes(&table->names, 0).size == 0;
    ends[1] = ends[0] + 1;
}

static bool find_ends(const Source *table, size_t ends[2]) {
    TextList given = {0};
    guess_ends(table, ends);
    bool ok = option_list(table->options->columns, "columns", &given, &table->task->error) &&
              (given.count == 0 || find_given_ends(table, &given, ends));
    text_list_free(&given);
    return ok;
}

static bool is_spare(const Source *table, const EdgeColumns *columns, size_t column) {
    return column != columns->ends[0] && column != columns->ends[1] && column != table->row_names &&
           (table->names.count == 0 || text_list_bytes(&table->names, column).size > 0);
}

static bool find_weight(const Source *table, EdgeColumns *columns) {
    const ReadOptions *options = table->options;
    if (options->weight && *options->weight)
        return find_given(table, options->weight, "weight", &columns->weight);
    size_t spare = 0;
    while (spare < table->width && !is_spare(table, columns, spare))
        spare++;
    bool chosen = options->columns && *options->columns;
    columns->weight = table->names.count == 0 && table->width == 3 && !chosen
                          ? spare
                          : find_among(&table->names, WEIGHT_NAMES);
    if (columns->weight != NO_COLUMN &&
        (!is_spare(table, columns, columns->weight) ||
         find_named(&table->names, options->ignore) == columns->weight))
        columns->weight = NO_COLUMN;
    else if (columns->weight == NO_COLUMN && spare < table->width && !chosen)
        warnings_add(&table->task->warnings, "edges_unweighted",
                     "Every edge counts the same. If column %zu or a later one holds their "
                     "weights, name it in `weight`.",
                     spare + 1);
    return true;
}

bool find_edge_columns(Source *table, EdgeColumns *columns) {
    *columns = (EdgeColumns){.weight = NO_COLUMN};
    if (table->width < 2)
        return FAIL(&table->task->error, ERROR_DATA, "invalid_edges",
                    "With `input=edges` a row needs a source and a target, but the table has one "
                    "column. Check `delimiter`.");
    return find_header(table, &columns->header_rows) && find_ends(table, columns->ends) &&
           find_weight(table, columns);
}
