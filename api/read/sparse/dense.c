#include "api/read/sparse/dense.h"

#include <math.h>

typedef struct {
    const Source *table;
    EntryVisitor *visitor;
    void *context;
    Buffer scratch;
} Passing;

static bool pass_row(void *context, const Row *row) {
    Passing *passing = context;
    for (size_t col = 0; col < passing->table->width; col++) {
        Spelling spelling;
        double value = row->numbers[col];
        if (isnan(value) &&
            cell_read(row_cell(passing->table, row, col, &spelling), &(Notation){.decimal = '.'},
                      &passing->scratch, &value) != VALUE_NUMBER)
            value = NAN;
        if (value != 0 && !passing->visitor(passing->context, row->index, col, value))
            return false;
    }
    return true;
}

static bool visit(const Entries *entries, EntryVisitor *visitor, void *context) {
    Passing passing = {entries->state, visitor, .context = context};
    bool ok = source_visit(passing.table, 0, source_part_count(passing.table), pass_row, &passing,
                           &entries->task->error);
    buffer_free(&passing.scratch);
    return ok;
}

static void keep_state(void *state) {
    (void)state;
}

Entries entries_of_table(Source *table) {
    return (Entries){table->task, table->detected.format, table->rows,    table->width,
                     table->size, .state = table,         .visit = visit, .free_state = keep_state};
}
