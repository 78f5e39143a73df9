#include "api/read/columns/share.h"

#include <math.h>

#include "core/base/memory.h"

enum { REPORT_ROWS = 1 << 12, MEMO_CODES = 64 };

/* What the first codes of a column were read as. */
struct Memo {
    size_t column;
    const uint32_t *codes;
    size_t *counts; /* of the column's tally */
    uint64_t known; /* a bit a code */
    double values[MEMO_CODES];
    uint8_t kinds[MEMO_CODES];
};

static void count_other(ColumnTally *tally, ValueKind kind, size_t row) {
    if (kind != VALUE_MISSING && tally_strays(tally) == 0)
        tally->first_stray = row;
    tally->counts[kind]++;
}

static ValueKind read_number(Share *share, const Row *row, size_t column, double *value) {
    const Reading *reading = share->reading;
    Spelling spelling;
    Cell cell =
        row->cells ? row->cells[column] : row_cell(&reading->source, row, column, &spelling);
    ValueKind kind = cell_read(cell, &reading->notation, &share->scratch, value);
    if (!row->cells && !isnan(row->numbers[column]))
        *value = row->numbers[column];
    return kind;
}

static Bytes read_text(Share *share, const Row *row, size_t column, Spelling *spelling) {
    Cell cell = row_cell(&share->reading->source, row, column, spelling);
    return text_trim(cell_text(cell, &share->scratch));
}

static ValueKind read_time(Share *share, Bytes text, bool day_first, double *value) {
    if (time_read(text, day_first, value))
        return VALUE_NUMBER;
    ValueKind kind =
        cell_read((Cell){text, CELL_PLAIN}, &share->reading->notation, &share->scratch, value);
    return kind == VALUE_MISSING ? kind : VALUE_WORD;
}

/* `kind` is VALUE_NUMBER if `value` is what the grid holds for the cell. */
static bool read_cell(Share *share, const Row *row, size_t column, ValueKind *kind, double *value) {
    const Column *it = &share->reading->columns[column];
    if (role_reads_numbers(it->role)) {
        *kind = read_number(share, row, column, value);
        return true;
    }
    Spelling spelling;
    Bytes text = read_text(share, row, column, &spelling);
    size_t number = 1;
    *kind = text_is_missing(text, &share->reading->notation) ? VALUE_MISSING : VALUE_NUMBER;
    if (*kind == VALUE_NUMBER && it->role == ROLE_TIME) {
        *kind = read_time(share, text, it->day_first, value);
        return true;
    }
    bool ok = *kind == VALUE_MISSING || it->role == ROLE_TEXT ||
              dictionary_add(&share->tallies[column].classes, text, &number, &share->error);
    *value = (double)number;
    return ok;
}

static void plan_route(Share *share, size_t batch) {
    const Reading *reading = share->reading;
    Route *route = &share->route;
    const Source *source = &reading->source;
    *route = (Route){.batch = batch, .columns = route->columns, .memos = route->memos};
    for (size_t column = 0; column < reading->grid.cols; column++) {
        const Column *it = &reading->columns[column];
        if (it->filled)
            continue;
        const uint32_t *codes =
            source->codes_at ? source->codes_at(source, batch, column, &route->first_row) : NULL;
        if (codes && it->role != ROLE_NONE) {
            route->memos[route->memo_count++] =
                (Memo){.column = column, .codes = codes, .counts = share->tallies[column].counts};
            continue;
        }
        route->columns[route->count++] = column;
        if (role_reads_numbers(it->role) && reading->notation.missing_values.texts.count == 0) {
            route->columns[route->count - 1] = route->columns[route->ready];
            route->columns[route->ready++] = column;
        }
    }
}

static bool fill_cell(Share *share, const Row *row, size_t column, ValueKind *kind, double *value) {
    *kind = VALUE_NUMBER;
    *value = NAN;
    if (share->reading->columns[column].role != ROLE_NONE &&
        !read_cell(share, row, column, kind, value))
        return false;
    if (*kind != VALUE_NUMBER) {
        count_other(&share->tallies[column], *kind, row->index);
        *value = NAN;
    }
    return true;
}

static bool fill_coded(Share *share, const Row *row, Memo *memo, uint32_t code, double *value) {
    ValueKind kind;
    if (code < MEMO_CODES && memo->known >> code & 1) {
        *value = memo->values[code];
        if (memo->kinds[code] != VALUE_NUMBER)
            memo->counts[memo->kinds[code]]++;
    } else if (!fill_cell(share, row, memo->column, &kind, value)) {
        return false;
    } else if (code < MEMO_CODES) {
        memo->known |= (uint64_t)1 << code;
        memo->kinds[code] = (uint8_t)kind;
        memo->values[code] = *value;
    }
    return true;
}

static bool fill_row(Share *share, const Row *row, double *values) {
    const Route route = share->route;
    const double *numbers = row->numbers;
    size_t ready = numbers ? route.ready : 0, at = row->index - route.first_row;
    ValueKind kind;
    for (size_t i = 0; i < route.count; i++) {
        size_t column = route.columns[i];
        if (i < ready && isfinite(numbers[column]))
            values[column] = numbers[column];
        else if (!fill_cell(share, row, column, &kind, &values[column]))
            return false;
    }
    for (Memo *memo = route.memos; memo < route.memos + route.memo_count; memo++)
        if (!fill_coded(share, row, memo, memo->codes[at], &values[memo->column]))
            return false;
    return true;
}

static bool read_row(void *context, const Row *row) {
    Share *share = context;
    const Reading *reading = share->reading;
    Spelling spelling;
    if (reading->id != NO_COLUMN && reading->ids.count == 0 &&
        !text_list_add(&share->ids, read_text(share, row, reading->id, &spelling), &share->error))
        return false;
    if (row->index == reading->grid.rows)
        return true;
    if (row->batch != share->route.batch)
        plan_route(share, row->batch);
    if (!fill_row(share, row, matrix_row(&reading->grid, row->index)))
        return false;
    if (share->first_row == 0 && row->index % REPORT_ROWS == 0)
        task_report(reading->task, (double)row->index / (double)share->end_row);
    return true;
}

void share_read(Share *share, const Reading *reading, size_t index, size_t count) {
    const Source *source = &reading->source;
    const Part *parts = BUFFER_ITEMS(&source->parts, Part);
    size_t first = source_part_count(source) * index / count;
    size_t end = source_part_count(source) * (index + 1) / count;
    *share = (Share){
        .reading = reading,
        .route.batch = SIZE_MAX,
        .first_row = parts[first].first_row,
        .end_row = size_min(parts[end - 1].first_row + parts[end - 1].rows, reading->grid.rows)};
    share->ok = NEW_ZEROED(share->tallies, source->width, &share->error) &&
                NEW(share->route.columns, source->width, &share->error) &&
                NEW(share->route.memos, source->codes_at ? source->width : 0, &share->error) &&
                source_visit(source, first, end, read_row, share, &share->error) &&
                buffer_check(&share->scratch, &share->error);
}

void share_free(Share *share) {
    for (size_t column = 0; share->tallies && column < share->reading->source.width; column++)
        dictionary_free(&share->tallies[column].classes);
    free(share->tallies);
    free(share->route.columns);
    free(share->route.memos);
    text_list_free(&share->ids);
    buffer_free(&share->scratch);
}
