#include "core/space/duplicates.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"

/* Rows are hashed a batch ahead of their look-ups, so that the cache misses overlap. */
enum { BATCH_ROWS = 32 };

/* An open hash table that threads fill together. A slot is 0, or holds half of a hash above 1 plus
 * the earliest row seen with those values, so the outcome does not depend on who came first. */
typedef struct {
    const Matrix *rows;
    _Atomic uint64_t *slots;
    size_t size;
} RowTable;

static uint64_t hash_row(const Matrix *rows, size_t row) {
    uint64_t hash = 0;
    for (size_t col = 0; col < rows->cols; col++) {
        uint64_t bits;
        memcpy(&bits, matrix_row(rows, row) + col, sizeof bits);
        hash += mix_bits(bits + (col + 1) * 0x9E3779B97F4A7C15U);
    }
    return mix_bits(hash);
}

static size_t home_slot(const RowTable *table, uint64_t hash) {
    return (size_t)(((unsigned __int128)hash * table->size) >> 64);
}

static uint32_t row_in(uint64_t slot) {
    return (uint32_t)slot - 1;
}

/* Enters a row, and returns the earliest row so far that equals it. Sets `displaced` if that took
 * the place of a later copy, whose answer is then out of date. */
static uint32_t enter_row(const RowTable *table, size_t row, uint64_t hash, bool *displaced) {
    const Matrix *rows = table->rows;
    uint64_t own = hash << 32 | (row + 1);
    for (size_t place = home_slot(table, hash);; place = place + 1 < table->size ? place + 1 : 0) {
        _Atomic uint64_t *slot = &table->slots[place];
        uint64_t held = atomic_load_explicit(slot, memory_order_relaxed);
        if (held == 0 && atomic_compare_exchange_strong(slot, &held, own))
            return row;
        if (held >> 32 != own >> 32 || memcmp(matrix_row(rows, row), matrix_row(rows, row_in(held)),
                                              rows->cols * sizeof(double)) != 0)
            continue;
        while (own < held) {
            if (atomic_compare_exchange_weak(slot, &held, own)) {
                *displaced = true;
                return row;
            }
        }
        return row_in(held);
    }
}

/* Fills each row's earliest copy, and says whether some of those answers are out of date. */
static bool enter_rows(const RowTable *table, uint32_t *earliest, Task *task) {
    const Matrix *rows = table->rows;
    bool displaced = false;
#pragma omp parallel for reduction(||                                                              \
                                   : displaced)                                                    \
    num_threads(task_threads(task, size_product(rows->rows, rows->cols + 4)))
    for (size_t first = 0; first < rows->rows; first += BATCH_ROWS) {
        size_t count = task_canceled(task) ? 0 : size_min(BATCH_ROWS, rows->rows - first);
        uint64_t hashes[BATCH_ROWS];
        for (size_t i = 0; i < count; i++) {
            hashes[i] = hash_row(rows, first + i);
            __builtin_prefetch((const void *)&table->slots[home_slot(table, hashes[i])], 1);
        }
        for (size_t i = 0; i < count; i++)
            earliest[first + i] = enter_row(table, first + i, hashes[i], &displaced);
    }
    return displaced;
}

/* Turns each row's earliest copy into the number of its distinct row. */
static bool number_rows(size_t rows, Duplicates *found, Error *error) {
    uint32_t *of_row = found->of_row, *extra_copies = NULL;
    if (!NEW(found->first_row, rows, error) || !NEW_ZEROED(extra_copies, rows, error))
        return false;
    for (size_t row = 0; row < rows; row++) {
        if (of_row[row] == row) {
            found->first_row[found->distinct] = row;
            of_row[row] = found->distinct++;
        } else {
            of_row[row] = of_row[of_row[row]];
            found->most_copies = size_max(found->most_copies, 1 + ++extra_copies[of_row[row]]);
        }
    }
    free(extra_copies);
    return true;
}

bool duplicates_find(const Matrix *rows, Duplicates *found, Task *task) {
    *found = (Duplicates){.most_copies = 1};
    RowTable table = {.rows = rows, .size = rows->rows + rows->rows * 3 / 4 + 1};
    bool ok = NEW(found->of_row, rows->rows, &task->error) &&
              NEW_ZEROED(table.slots, table.size, &task->error);
    if (ok && enter_rows(&table, found->of_row, task))
        enter_rows(&table, found->of_row, task);
    free((void *)table.slots);
    ok = ok && task_check(task) && number_rows(rows->rows, found, &task->error);
    if (!ok)
        duplicates_free(found);
    return ok;
}

void duplicates_free(Duplicates *found) {
    free(found->of_row);
    free(found->first_row);
    *found = (Duplicates){0};
}
