#include "core/space/reduce_sample.h"

#include <float.h>
#include <omp.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/random.h"
#include "core/base/select.h"
#include "core/base/vectorized.h"

enum { BLOCK_CELLS = 4096, CANCEL_ROWS = 1 << 16 };

static inline uint64_t double_bits(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The NH hash of UMAC (Black and others, 1999). All NaNs are one value, and so are both zeros. */
VECTORIZED static void hash_rows(const double *cells, size_t rows, size_t cols,
                                 const uint64_t *keys, uint64_t *hashes) {
    for (size_t row = 0; row < rows; row++, cells += cols) {
        uint64_t sum = 0;
        for (size_t col = 0; col < cols; col++) {
            uint64_t bits = double_bits((cells[col] > -DBL_MAX ? cells[col] : -DBL_MAX) + 0.0);
            uint64_t keyed = bits + keys[col];
            sum += (keyed & UINT32_MAX) * (keyed >> 32);
        }
        hashes[row] = sum;
    }
}

/* The weight is hashed too, so that the rows of a summary draw new lots when it is reduced again.
 */
static double lot_of(uint64_t hash, double weight) {
    uint64_t bits = mix_bits(mix_bits(hash) + double_bits(weight));
    return (double)(int64_t)((bits >> 11) + 1) * 0x1p-53;
}

static void draw_block(const Dataset *data, size_t first, size_t count, const uint64_t *keys,
                       double *cells, double *lots) {
    uint64_t hashes[BLOCK_CELLS];
    dataset_read(data, first, count, cells);
    hash_rows(cells, count, data->cols, keys, hashes);
    for (size_t i = 0, row = first; i < count; i++, row++)
        lots[row] = data->weights
                        ? fmin(lot_of(hashes[i], data->weights[row]) / data->weights[row], DBL_MAX)
                        : lot_of(hashes[i], 1);
}

bool lots_draw(const Dataset *data, double **lots, Task *task) {
    size_t cols = data->cols, block = size_max(BLOCK_CELLS / cols, 1);
    int threads = task_threads(task, size_product(data->rows, cols));
    uint64_t *keys = NULL;
    double *cells = NULL;
    bool ok = NEW(*lots, data->rows, &task->error) && NEW(keys, cols, &task->error) &&
              NEW(cells, threads * block * cols, &task->error);
    if (ok) {
        Random random = {0};
        for (size_t col = 0; col < cols; col++)
            keys[col] = random_bits(&random);
#pragma omp parallel for schedule(dynamic, 64) num_threads(threads)
        for (size_t first = 0; first < data->rows; first += block)
            if (!task_canceled(task))
                draw_block(data, first, size_min(block, data->rows - first), keys,
                           cells + omp_get_thread_num() * block * cols, *lots);
    }
    free(keys);
    free(cells);
    return ok && task_check(task);
}

/* The distinct lots under a limit, with their first rows, in an open hash table. */
typedef struct {
    const double *lots;
    double limit;
    size_t count, slot_mask;
    uint32_t *slots; /* a row plus 1, or 0 */
    uint32_t *rows;
    double *values; /* working space */
} Urn;

static void urn_add(Urn *urn, size_t row) {
    double lot = urn->lots[row];
    size_t slot = mix_bits(double_bits(lot)) & urn->slot_mask;
    for (; urn->slots[slot]; slot = (slot + 1) & urn->slot_mask)
        if (urn->lots[urn->slots[slot] - 1] == lot)
            return;
    urn->slots[slot] = row + 1;
    urn->values[urn->count] = lot;
    urn->rows[urn->count++] = row;
}

static void urn_keep_lowest(Urn *urn, size_t size) {
    size_t count = urn->count;
    if (count <= size)
        return;
    urn->limit = select_rank(urn->values, count, size - 1);
    urn->count = 0;
    memset(urn->slots, 0, (urn->slot_mask + 1) * sizeof *urn->slots);
    for (size_t i = 0; i < count; i++)
        if (urn->lots[urn->rows[i]] <= urn->limit)
            urn_add(urn, urn->rows[i]);
}

/* Sorts the lots, and finds each one's row again. */
static void urn_sort(Urn *urn) {
    sort_values(urn->values, urn->count);
    for (size_t i = 0; i < urn->count; i++) {
        size_t slot = mix_bits(double_bits(urn->values[i])) & urn->slot_mask;
        while (urn->lots[urn->slots[slot] - 1] != urn->values[i])
            slot = (slot + 1) & urn->slot_mask;
        urn->rows[i] = urn->slots[slot] - 1;
    }
}

bool lots_pick(const double *lots, size_t total, size_t size, uint32_t **rows, size_t *count,
               Task *task) {
    size = size_min(size, total);
    size_t room = 2 * size, slots = 1;
    while (slots < 2 * room)
        slots *= 2;
    Urn urn = {.lots = lots, .limit = DBL_MAX, .slot_mask = slots - 1};
    bool ok = NEW_ZEROED(urn.slots, slots, &task->error) && NEW(urn.rows, room, &task->error) &&
              NEW(urn.values, room, &task->error);
    for (size_t row = 0; ok && size > 0 && row < total; row++) {
        if (lots[row] <= urn.limit)
            urn_add(&urn, row);
        if (urn.count == room)
            urn_keep_lowest(&urn, size);
        ok = row % CANCEL_ROWS || task_check(task);
    }
    if (ok) {
        urn_keep_lowest(&urn, size);
        urn_sort(&urn);
    }
    *rows = urn.rows;
    *count = urn.count;
    free(urn.slots);
    free(urn.values);
    return ok;
}

bool sample_rows(const Dataset *data, size_t size, uint32_t **rows, size_t *count, Task *task) {
    double *lots = NULL;
    *rows = NULL;
    bool ok = lots_draw(data, &lots, task) && lots_pick(lots, data->rows, size, rows, count, task);
    free(lots);
    if (!ok) {
        free(*rows);
        *rows = NULL;
    }
    return ok;
}
