#include "core/neighbors/vicinity.h"

#include <string.h>

#include "core/base/memory.h"

/* A query at the rim of its cell wants other cells than the centre does. */
enum { BUDGETS_AROUND = 12, CELLS_AROUND_MIN = 512 };

/* Marks the nearest cells to each of the batch's own, until they hold so many points. */
static bool mark_around(const Cells *cells, const Batch *batch, size_t points, bool *marked,
                        Error *error) {
    float *squares = NULL;
    if (!NEW(squares, cells->count, error))
        return false;
    size_t last = cells_find(cells, batch->end_node - 1);
    for (size_t own = cells_find(cells, batch->first_node); own <= last; own++) {
        if (cells->sizes[own] == 0)
            continue;
        cells_center_squares(cells, shifted_from(cells->shifted_centers, own, cells->cols), 1,
                             squares);
        float limit = cells->kernels->quantile(squares, cells->sizes, cells->count, points);
        for (size_t cell = 0; cell < cells->count; cell++)
            marked[cell] |= !(squares[cell] > limit);
        marked[own] = true;
    }
    free(squares);
    return true;
}

static void add_cell(const Cells *cells, size_t cell, Vicinity *vicinity) {
    size_t at = vicinity->count++, cols = cells->cols;
    vicinity->cells[at] = cell;
    vicinity->sizes[at] = cells->sizes[cell];
    vicinity->centers.norms[at] = cells->shifted_centers.norms[cell];
    memcpy(vicinity->centers.values + at * cols, cells->shifted_centers.values + cell * cols,
           cols * sizeof(float));
}

bool vicinity_create(const Cells *cells, const Batch *batch, size_t budget, Vicinity *vicinity,
                     Error *error) {
    size_t nodes = cells->starts[cells->count], count = 0;
    size_t points = size_max(size_product(budget, BUDGETS_AROUND),
                             CELLS_AROUND_MIN * (nodes / cells->count + 1));
    bool all = batch->end_node == 0 || points >= nodes, *marked = NULL;
    *vicinity = (Vicinity){0};
    bool ok = NEW_ZEROED(marked, cells->count, error) &&
              (all || mark_around(cells, batch, points, marked, error));
    for (size_t cell = 0; ok && cell < cells->count; cell++)
        count += marked[cell] = (all || marked[cell]) && cells->sizes[cell] > 0;
    ok = ok && NEW(vicinity->cells, count, error) && NEW(vicinity->sizes, count, error) &&
         NEW(vicinity->centers.norms, count, error) &&
         NEW(vicinity->centers.values, count * cells->cols, error);
    for (size_t cell = 0; ok && cell < cells->count; cell++)
        if (marked[cell])
            add_cell(cells, cell, vicinity);
    free(marked);
    return ok;
}

void vicinity_free(Vicinity *vicinity) {
    free(vicinity->cells);
    free(vicinity->sizes);
    free(vicinity->centers.values);
    free(vicinity->centers.norms);
    *vicinity = (Vicinity){0};
}
