#include "core/partition/nearest.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/vectorized.h"

enum { TILE = 4 }; /* a wider one would not fit a register of AVX2 */
typedef double Tile __attribute__((vector_size(TILE * sizeof(double)), aligned(8)));

bool center_table_create(const Matrix *centers, CenterTable *table, Error *error) {
    table->cols = centers->cols;
    if (!matrix_create(&table->tiles, (centers->rows + TILE - 1) / TILE, centers->cols * TILE,
                       error))
        return false;
    center_table_update(table, centers);
    return true;
}

void center_table_update(CenterTable *table, const Matrix *centers) {
    for (size_t center = 0; center < table->tiles.rows * TILE; center++)
        for (size_t col = 0; col < centers->cols; col++)
            matrix_row(&table->tiles, center / TILE)[col * TILE + center % TILE] =
                center < centers->rows ? matrix_row(centers, center)[col] : INFINITY;
}

void center_table_free(CenterTable *table) {
    matrix_free(&table->tiles);
}

VECTORIZED Nearest center_table_nearest(const CenterTable *table, const double *point) {
    Nearest nearest = {0, 0, INFINITY, INFINITY};
    for (size_t tile = 0; tile < table->tiles.rows; tile++) {
        const Tile *columns = (const Tile *)matrix_row(&table->tiles, tile);
        Tile even = {0}, odd = {0}; /* two sums, so that an addition need not wait for the last */
        size_t col = 0;
        for (; col + 1 < table->cols; col += 2) {
            even += (columns[col] - point[col]) * (columns[col] - point[col]);
            odd += (columns[col + 1] - point[col + 1]) * (columns[col + 1] - point[col + 1]);
        }
        if (col < table->cols)
            even += (columns[col] - point[col]) * (columns[col] - point[col]);
        Tile distances = even + odd;
        for (size_t i = 0; i < TILE; i++) {
            int32_t center = (int32_t)(tile * TILE + i);
            if (distances[i] >= nearest.second_squared)
                continue;
            nearest = distances[i] < nearest.first_squared
                          ? (Nearest){center, nearest.first, distances[i], nearest.first_squared}
                          : (Nearest){nearest.first, center, nearest.first_squared, distances[i]};
        }
    }
    return nearest;
}
