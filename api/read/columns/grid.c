/* Reads the cells into the grid. Each thread takes a run of parts, and what they find is joined in
 * order, so the number of threads changes nothing. */
#include "api/read/columns/reading.h"

#include <math.h>

#include "api/read/npy.h"
#include "core/base/memory.h"

/* A small table is read sooner than a second thread wakes. */
enum { BYTES_PER_WORK = 4, REPORT_ROWS = 1 << 12, MEMO_CODES = 64 };

/* What the first codes of a column were read as, in the batch at hand. */
typedef struct {
    const uint32_t *codes;
    size_t first_row;
    uint64_t known; /* a bit a code */
    double values[MEMO_CODES];
    uint8_t kinds[MEMO_CODES];
} Memo;

typedef struct {
    const Reading *reading;
    size_t first_row, end_row;
    ColumnTally *tallies;
    Memo *memos;  /* a column; NULL if the format has no codes */
    size_t batch; /* of the memos */
    TextList ids;
    Buffer scratch;
    Error error;
    bool ok;
} Share;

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
__attribute__((noinline)) static bool read_cell(Share *share, const Row *row, size_t column,
                                                ValueKind *kind, double *value) {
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

static void start_memos(Share *share, size_t batch) {
    const Source *source = &share->reading->source;
    share->batch = batch;
    for (size_t column = 0; column < source->width; column++) {
        Memo *memo = &share->memos[column];
        memo->codes = source->codes_at(source, batch, column, &memo->first_row);
        memo->known = 0;
    }
}

static bool fill_cell(Share *share, const Row *row, size_t column, double *value) {
    Memo *memo = share->memos ? &share->memos[column] : NULL;
    uint32_t code = memo && memo->codes ? memo->codes[row->index - memo->first_row] : NO_VALUE;
    ValueKind kind;
    if (code < MEMO_CODES && memo->known >> code & 1) {
        kind = memo->kinds[code];
        *value = memo->values[code];
    } else if (!read_cell(share, row, column, &kind, value)) {
        return false;
    } else if (code < MEMO_CODES) {
        memo->known |= (uint64_t)1 << code;
        memo->kinds[code] = (uint8_t)kind;
        memo->values[code] = *value;
    }
    if (kind != VALUE_NUMBER) {
        count_other(&share->tallies[column], kind, row->index);
        *value = NAN;
    }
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
    if (share->memos && row->batch != share->batch)
        start_memos(share, row->batch);
    double *values = matrix_row(&reading->grid, row->index);
    const double *ready = reading->notation.missing_values.texts.count ? NULL : row->numbers;
    for (size_t column = 0; column < reading->grid.cols; column++) {
        Role role = reading->columns[column].role;
        if (reading->columns[column].filled)
            continue;
        if (role_reads_numbers(role) && ready && isfinite(ready[column]))
            values[column] = ready[column];
        else if (role == ROLE_NONE)
            values[column] = NAN;
        else if (!fill_cell(share, row, column, &values[column]))
            return false;
    }
    if (share->first_row == 0 && row->index % REPORT_ROWS == 0)
        task_report(reading->task, (double)row->index / (double)share->end_row);
    return true;
}

/* 1 and 1.0 are one class, since a program may write whole numbers either way. */
static Bytes class_name(Bytes text, char decimal, Spelling *spelling) {
    double value;
    if (!(bytes_hold(text, decimal) || bytes_hold(text, '.')) ||
        !(number_read(text, decimal, &value) || number_read(text, '.', &value)) ||
        value != trunc(value) || fabs(value) > 0x1p53)
        return text;
    *spelling = number_spell(value, false);
    return bytes_of(spelling->text);
}

static bool changes_numbers(const Renumbering *renumbering) {
    size_t same = 0;
    while (same < renumbering->count && renumbering->numbers[same] == same)
        same++;
    return same < renumbering->count;
}

void renumber_classes(Reading *reading, Renumbering *columns, size_t count, size_t first_row,
                      size_t end_row) {
    enum { ROW_WORK = 8 }; /* a row costs a cache line at least */
    for (size_t i = count; i-- > 0;) {
        if (changes_numbers(&columns[i]))
            continue;
        Renumbering same = columns[i];
        columns[i] = columns[--count];
        columns[count] = same;
    }
    size_t rows = count > 0 ? end_row - first_row : 0;
#pragma omp parallel for num_threads(task_threads(reading->task, (ROW_WORK + count) * rows))
    for (size_t i = 0; i < rows; i++) {
        double *values = matrix_row(&reading->grid, first_row + i);
        for (const Renumbering *it = columns; it < columns + count; it++)
            if (!isnan(values[it->column]))
                values[it->column] = (double)it->numbers[(uint32_t)values[it->column]];
    }
}

void renumberings_free(Renumbering *columns, size_t count) {
    for (size_t i = 0; i < count; i++)
        free(columns[i].numbers);
    free(columns);
}

/* Adds a share's classes to the whole column's, and finds their numbers there. */
static bool join_classes(Reading *reading, const Share *share, size_t column, Renumbering *joined) {
    const TextList *classes = &share->tallies[column].classes.texts;
    *joined = (Renumbering){.column = column, .count = classes->count};
    bool ok = NEW(joined->numbers, classes->count, reading->error);
    for (size_t i = 0; ok && i < classes->count; i++) {
        Spelling spelling;
        Bytes name = class_name(text_list_bytes(classes, i), reading->notation.decimal, &spelling);
        ok = dictionary_add(&reading->columns[column].tally.classes, name, &joined->numbers[i],
                            reading->error);
    }
    return ok;
}

static bool join_share(Reading *reading, const Share *share) {
    if (!share->ok) {
        *reading->error = share->error;
        return false;
    }
    Renumbering *joined;
    size_t count = 0;
    bool ok = NEW(joined, reading->grid.cols, reading->error);
    for (size_t column = 0; ok && column < reading->grid.cols; column++) {
        ColumnTally *whole = &reading->columns[column].tally;
        const ColumnTally *part = &share->tallies[column];
        if (reading->columns[column].filled)
            continue;
        if (tally_strays(whole) == 0)
            whole->first_stray = part->first_stray;
        for (int kind = 0; kind < VALUE_KINDS; kind++)
            whole->counts[kind] += part->counts[kind];
        ok = part->classes.texts.count == 0 ||
             join_classes(reading, share, column, &joined[count++]);
    }
    if (ok)
        renumber_classes(reading, joined, count, share->first_row, share->end_row);
    renumberings_free(joined, count);
    return ok && text_list_add_all(&reading->ids, &share->ids, reading->error);
}

static void read_share(Share *share, const Reading *reading, size_t index, size_t count) {
    const Source *source = &reading->source;
    const Part *parts = BUFFER_ITEMS(&source->parts, Part);
    size_t first = source_part_count(source) * index / count;
    size_t end = source_part_count(source) * (index + 1) / count;
    *share = (Share){
        .reading = reading,
        .batch = SIZE_MAX,
        .first_row = parts[first].first_row,
        .end_row = size_min(parts[end - 1].first_row + parts[end - 1].rows, reading->grid.rows)};
    share->ok = NEW_ZEROED(share->tallies, source->width, &share->error) &&
                (!source->codes_at || NEW(share->memos, source->width, &share->error)) &&
                source_visit(source, first, end, read_row, share, &share->error) &&
                buffer_check(&share->scratch, &share->error);
}

static void free_share(Share *share, size_t width) {
    for (size_t column = 0; share->tallies && column < width; column++)
        dictionary_free(&share->tallies[column].classes);
    free(share->tallies);
    free(share->memos);
    text_list_free(&share->ids);
    buffer_free(&share->scratch);
}

void reread_as(Column *column, Role role) {
    dictionary_free(&column->tally.classes);
    column->tally = (ColumnTally){0};
    column->role = role;
    column->reason = NULL;
    column->filled = false;
}

static bool is_full(const Reading *reading) {
    for (size_t column = 0; column < reading->source.width; column++)
        if (!reading->columns[column].filled)
            return false;
    return true;
}

static bool take_whole(Reading *reading) {
    const Source *source = &reading->source;
    for (size_t column = 0; column < source->width; column++)
        if (reading->columns[column].role > ROLE_NUMBER)
            return true;
    if (reading->grid.rows > 0 || reading->notation.missing_values.texts.count > 0)
        return true;
    if (!npy_take_cells(source, source->options->borrows, &reading->whole))
        return false;
    reading->grid = (Matrix){reading->whole.rows, reading->whole.cols, NULL};
    for (size_t column = 0; column < reading->whole.cols; column++)
        reading->columns[column].filled = true;
    return true;
}

bool spread_whole(Reading *reading) {
    Dataset *whole = &reading->whole;
    if (whole->rows == 0)
        return true;
    if (!matrix_reserve(&reading->grid, whole->rows, whole->cols, reading->error))
        return false;
    dataset_read(whole, 0, whole->rows, reading->grid.values);
    dataset_free(whole);
    return true;
}

static bool read_shares(Reading *reading) {
    const Source *source = &reading->source;
    size_t count = size_min((size_t)task_threads(reading->task, source->size / BYTES_PER_WORK),
                            source_part_count(source));
    Share *shares;
    if ((!reading->grid.values &&
         !matrix_create(&reading->grid, source->rows - source->ends_in_total, source->width,
                        reading->error)) ||
        !NEW(shares, count, reading->error))
        return false;
#pragma omp parallel for num_threads(count)
    for (size_t i = 0; i < count; i++)
        read_share(&shares[i], reading, i, count);
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        ok = ok && join_share(reading, &shares[i]);
        free_share(&shares[i], source->width);
    }
    for (size_t column = 0; column < source->width; column++)
        reading->columns[column].filled = true;
    free(shares);
    return ok;
}

bool fill_grid(Reading *reading) {
    return take_whole(reading) &&
           (is_full(reading) || (spread_whole(reading) && read_shares(reading)));
}
