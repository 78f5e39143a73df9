#include "api/read/csv/totals.h"

#include <math.h>

#include "core/base/memory.h"

enum {
    MARKS = 2,                /* the decimal mark is not known yet, so both are tried */
    TRIAL_ROWS = 512,         /* by which nearly every table shows that its last row is no total */
    FEWEST_ADDENDS = 3,       /* fewer add up to the next one by chance too often */
    FEWEST_ADDENDS_ALONE = 5, /* the same, where only one column adds up */
};

/* The cells are rounded for show, and their total may have been taken before that. */
static const double ROUNDING = 1e-3;

typedef struct {
    double last, sum, sum_of_sizes, largest;
    size_t count, addends; /* numbers, and those of them that are not 0 */
} Column;

typedef struct {
    const Source *source;
    Column *columns[MARKS];
    bool complete;
} Sums;

static double value_at(const Row *row, size_t column, size_t mark) {
    Cell cell = row->cells[column];
    bool comma = mark == 1 && cell.form != CELL_NUMBER;
    double value;
    if (!comma && isfinite(row->numbers[column]))
        return row->numbers[column];
    return cell.raw.size < sizeof(Spelling) &&
                   number_read_formatted(cell.raw, comma ? ',' : '.', &value)
               ? value
               : NAN;
}

static bool note_last(void *context, const Row *row) {
    Sums *sums = context;
    for (size_t mark = 0; mark < MARKS && row->index + 1 == sums->source->rows; mark++)
        for (size_t column = 0; column < sums->source->width; column++)
            sums->columns[mark][column].last = value_at(row, column, mark);
    return true;
}

/* A total outgrows the sum so far of a column of one sign, and mostly the cells of other ones. */
static bool may_add_up(const Column *columns, size_t width) {
    size_t numeric = 0, outgrown = 0;
    for (const Column *it = columns; it < columns + width; it++) {
        if (it->addends < FEWEST_ADDENDS || isnan(it->last))
            continue;
        if (fabs(it->last) * (1 + ROUNDING) >= it->sum_of_sizes)
            return true;
        numeric++;
        outgrown += fabs(it->last) > it->largest && fabs(it->sum) < it->sum_of_sizes;
    }
    return 2 * outgrown > numeric;
}

static bool add_row(void *context, const Row *row) {
    Sums *sums = context;
    size_t width = sums->source->width;
    sums->complete = row->index + 1 == sums->source->rows;
    for (size_t mark = 0; mark < MARKS && !sums->complete; mark++) {
        for (size_t column = 0; column < width; column++) {
            Column *it = &sums->columns[mark][column];
            double value = isnan(it->last) ? NAN : value_at(row, column, mark);
            if (!isfinite(value))
                continue;
            it->sum += value;
            it->sum_of_sizes += fabs(value);
            it->largest = fmax(it->largest, fabs(value));
            it->count++;
            it->addends += value != 0;
        }
    }
    /* A wide table is judged by fewer rows. */
    return row->index != TRIAL_ROWS / (1 + width / 32) + FEWEST_ADDENDS_ALONE ||
           may_add_up(sums->columns[0], width) || may_add_up(sums->columns[1], width);
}

static bool is_near(double value, double exact, double share) {
    return fabs(value - exact) <= share * fabs(exact);
}

/* Half of the columns must agree, since a total's other cells may be means or ratios. */
static bool adds_up_in(const Column *columns, size_t width) {
    size_t numeric = 0, sums = 0, means = 0, most_addends = 0;
    for (const Column *it = columns; it < columns + width; it++) {
        if (it->addends == 0 || isnan(it->last))
            continue;
        bool sum = it->addends >= FEWEST_ADDENDS && is_near(it->last, it->sum, ROUNDING);
        numeric++;
        sums += sum;
        means += !sum && is_near(it->last, it->sum / (double)it->count, 10 * ROUNDING);
        /* Small numbers of both signs cancel out to one of their own by chance. */
        if (sum && fabs(it->last) > it->largest)
            most_addends = size_max(most_addends, it->addends);
    }
    return 2 * (sums + means) >= numeric &&
           most_addends >= (sums > 1 ? FEWEST_ADDENDS : FEWEST_ADDENDS_ALONE);
}

bool last_row_adds_up(const Source *source, bool *adds_up) {
    Error *error = &source->task->error, flaw;
    Sums sums = {.source = source};
    size_t parts = source_part_count(source), width = source->width;
    bool ok =
        NEW_ZEROED(sums.columns[0], width, error) && NEW_ZEROED(sums.columns[1], width, error);
    bool visited = ok && source_visit(source, parts - 1, parts, note_last, &sums, &flaw) &&
                   source_visit(source, 0, parts, add_row, &sums, &flaw);
    *adds_up = visited && sums.complete &&
               (adds_up_in(sums.columns[0], width) || adds_up_in(sums.columns[1], width));
    free(sums.columns[0]);
    free(sums.columns[1]);
    if (!ok || visited || flaw.kind == ERROR_SYNTAX)
        return ok;
    *error = flaw;
    return false;
}
