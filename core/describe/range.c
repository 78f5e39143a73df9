#include "core/describe/range.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"

typedef struct {
    double value, weight;
} Weighted;

double *range_scratch(const Dataset *values, size_t rows, Error *error) {
    return allocate(rows, values->weights ? sizeof(Weighted) : sizeof(double), error);
}

static int smaller_first(const void *left, const void *right) {
    const Weighted *a = left, *b = right;
    return (a->value > b->value) - (a->value < b->value);
}

static double weighted_quantile(const Weighted *sorted, size_t count, double weight_below) {
    size_t i = 0;
    while (i + 1 < count && (weight_below -= sorted[i].weight) > 0)
        i++;
    return sorted[i].value;
}

static Range weighted_range(Weighted *cells, size_t count) {
    double total = 0;
    qsort(cells, count, sizeof *cells, smaller_first);
    for (size_t i = 0; i < count; i++)
        total += cells[i].weight;
    return (Range){weighted_quantile(cells, count, 0.1 * total),
                   weighted_quantile(cells, count, 0.5 * total),
                   weighted_quantile(cells, count, 0.9 * total),
                   weighted_quantile(cells, count, nextafter(0.5 * total, total))};
}

static Range plain_range(double *cells, size_t count) {
    size_t tail = (count - 1) / 10;
    double low = select_rank(cells, count, tail);
    double median = select_rank(cells, count, (count - 1) / 2);
    double upper_median = count % 2 ? median : select_rank(cells, count, count / 2);
    return (Range){low, median, select_rank(cells, count, count - 1 - tail), upper_median};
}

Range range_of(const Dataset *values, size_t col, const uint32_t *rows, size_t count,
               double *scratch) {
    Weighted *weighted = (Weighted *)scratch;
    size_t present = 0;
    for (size_t i = 0; i < count; i++) {
        size_t row = rows ? rows[i] : i;
        double value = dataset_cell(values, row, col);
        if (isnan(value))
            continue;
        if (values->weights)
            weighted[present++] = (Weighted){value, values->weights[row]};
        else
            scratch[present++] = value;
    }
    if (present == 0)
        return (Range){NAN, NAN, NAN, NAN};
    return values->weights ? weighted_range(weighted, present) : plain_range(scratch, present);
}
