/* Reads the cells into the grid. Each thread takes a run of parts, and what they find is joined in
 * order, so the number of threads changes nothing. */
#include "api/read/columns/reading.h"

#include <math.h>

#include "api/read/columns/share.h"
#include "api/read/npy.h"
#include "core/base/memory.h"

/* A small table is read sooner than a second thread wakes. */
enum { BYTES_PER_WORK = 4 };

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
        share_read(&shares[i], reading, i, count);
    bool ok = true;
    for (size_t i = 0; i < count; i++) {
        ok = ok && join_share(reading, &shares[i]);
        share_free(&shares[i]);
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
