#include "core/space/donors.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/base/vectorized.h"

/* A row with a gap is compared with every donor, so the wider the table the fewer they are. */
enum { DONORS_MIN = 16, DONORS_MAX = 256, DONOR_CELLS = 8192 };

VECTORIZED static size_t count_gaps(const double *slots, size_t count) {
    size_t gaps = 0;
    for (size_t slot = 0; slot < count; slot++)
        gaps += isnan(slots[slot]) != 0;
    return gaps;
}

/* `values` is scratch. */
static void fill_with_median(const Matrix *slots, size_t slot, Matrix *donors, double *values) {
    size_t count = 0;
    for (size_t row = 0; row < slots->rows; row++)
        if (!isnan(values[count] = matrix_row(slots, row)[slot]))
            count++;
    double median = count ? select_rank(values, count, count / 2) : 0;
    for (size_t row = 0; row < donors->rows; row++)
        if (isnan(matrix_row(donors, row)[slot]))
            matrix_row(donors, row)[slot] = median;
}

/* The most gaps that a donor may have. A quarter of the rows qualify, or enough for all donors. */
static double most_gaps(const Matrix *slots, size_t wanted, double *values, size_t *qualified) {
    for (size_t row = 0; row < slots->rows; row++)
        values[row] = (double)count_gaps(matrix_row(slots, row), slots->cols);
    double most = select_rank(values, slots->rows, size_min(wanted - 1, slots->rows / 4));
    *qualified = 0;
    for (size_t row = 0; row < slots->rows; row++)
        *qualified += values[row] <= most;
    return most;
}

bool donors_choose(const Matrix *slots, Matrix *donors, Error *error) {
    size_t wanted = size_min(size_max(DONOR_CELLS / slots->cols, DONORS_MIN), DONORS_MAX),
           qualified;
    double *values;
    if (!NEW(values, slots->rows, error))
        return false;
    double most = most_gaps(slots, wanted, values, &qualified);
    bool ok = matrix_reserve(donors, size_min(wanted, qualified), slots->cols, error);
    for (size_t row = 0, seen = 0, taken = 0; ok && taken < donors->rows; row++)
        if ((double)count_gaps(matrix_row(slots, row), slots->cols) <= most &&
            seen++ == taken * qualified / donors->rows)
            memcpy(matrix_row(donors, taken++), matrix_row(slots, row),
                   slots->cols * sizeof *values);
    for (size_t slot = 0; ok && most > 0 && slot < slots->cols; slot++)
        fill_with_median(slots, slot, donors, values);
    free(values);
    return ok;
}

/* Slots are scaled already if they go through a map. It may stop once it is past `limit`. */
static double distance_to(const Space *space, const double *slots, const double *donor,
                          double limit) {
    const Transform *transform = &space->transform;
    double sum = 0;
    for (size_t slot = 0; slot < space->donors.cols && sum < limit; slot++) {
        double step = slots[slot] - donor[slot];
        step = space->map ? step : step * transform->gain[slot] * transform->factor[slot];
        sum += isnan(step) ? 0 : step * step;
    }
    return sum;
}

void donors_fill(const Space *space, double *slots) {
    const Matrix *donors = &space->donors;
    if (donors->rows == 0 || count_gaps(slots, donors->cols) == 0)
        return;
    const double *nearest = donors->values;
    double least = INFINITY;
    for (size_t row = 0; row < donors->rows; row++) {
        double distance = distance_to(space, slots, matrix_row(donors, row), least);
        nearest = distance < least ? matrix_row(donors, row) : nearest;
        least = distance < least ? distance : least;
    }
    for (size_t slot = 0; slot < donors->cols; slot++)
        slots[slot] = isnan(slots[slot]) ? nearest[slot] : slots[slot];
}
