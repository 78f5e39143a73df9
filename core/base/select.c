#include "core/base/select.h"

#include <math.h>
#include <stdint.h>

#include "core/base/random.h"

/* Moves the values under `limit` to the front, without a branch, and returns their number. */
static size_t partition(double *values, size_t count, double limit) {
    size_t below = 0;
    for (size_t i = 0; i < count; i++) {
        double value = values[i];
        values[i] = values[below];
        values[below] = value;
        below += value < limit;
    }
    return below;
}

double select_rank(double *values, size_t count, size_t rank) {
    Random random = {count};
    while (count > 1) {
        double pivot = values[random_below(&random, count)];
        size_t below = partition(values, count, pivot);
        if (rank < below) {
            count = below;
            continue;
        }
        /* The pivot is the least, and its copies may be many. */
        if (below == 0) {
            below = partition(values, count, nextafter(pivot, INFINITY));
            if (rank < below || below == 0)
                break;
        }
        values += below;
        count -= below;
        rank -= below;
    }
    return values[rank];
}

static void sort_by_insertion(double *values, size_t count) {
    for (size_t i = 1; i < count; i++) {
        double value = values[i];
        size_t at = i;
        for (; at > 0 && values[at - 1] > value; at--)
            values[at] = values[at - 1];
        values[at] = value;
    }
}

/* Several times as fast as qsort, which calls a function and guesses at a branch for each pair. */
void sort_values(double *values, size_t count) {
    enum { FEW = 8 };
    Random random = {count};
    while (count > FEW) {
        double pivot = values[random_below(&random, count)];
        size_t below = partition(values, count, pivot);
        if (below == 0) {
            below = partition(values, count, nextafter(pivot, INFINITY));
            if (below == 0) /* all are infinite */
                return;
        } else if (below < count / 2) {
            sort_values(values, below);
        } else {
            sort_values(values + below, count - below);
            count = below;
            continue;
        }
        values += below;
        count -= below;
    }
    sort_by_insertion(values, count);
}

int compare_uint32(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left, b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}
