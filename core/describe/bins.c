#include "core/describe/bins.h"

#include <float.h>
#include <math.h>
#include <time.h>

#include "core/base/memory.h"
#include "core/base/select.h"

/* The roundest number above `low` and at most `high`. */
static Bin round_number(double low, double high) {
    if (low < 0 && high >= 0)
        return (Bin){0};
    int exponent = (int)floor(log10(fmax(fabs(low), fabs(high))));
    for (int detail = 0; detail < 2 * DBL_DIG; detail++) {
        int power = exponent - (detail + 1) / 2;
        double digits = detail % 2 ? 5 : 1, unit = pow(10, abs(power));
        double start = power < 0 ? floor(high * unit / digits) * digits / unit
                                 : floor(high / unit / digits) * digits * unit;
        if (start > low && start <= high)
            return (Bin){.start = start, .detail = detail};
    }
    return (Bin){.start = high, .detail = 2 * DBL_DIG};
}

static Bin round_time(double low, double high) {
    struct tm at;
    if (fabs(high) > 1e12 || !gmtime_r(&(time_t){(time_t)floor(high)}, &at))
        return round_number(low, high);
    int *const parts[] = {&at.tm_mon, &at.tm_mday, &at.tm_hour, &at.tm_min, &at.tm_sec};
    Bin bin = {.start = high, .detail = 6};
    for (int detail = 5; detail >= 0; detail--) {
        if (detail < 5)
            *parts[detail] = parts[detail] == &at.tm_mday;
        double start = (double)timegm(&at);
        if (start > low)
            bin = (Bin){.start = start, .detail = detail};
    }
    return bin;
}

/* Narrows a run of sorted cells to its widest gap, if that takes up most of it. */
static void find_gap(const double *sorted, size_t *first, size_t *last) {
    double half = sorted[*last] / 2 - sorted[*first] / 2;
    for (size_t i = *first; i < *last; i++)
        if (sorted[i + 1] - sorted[i] > half) {
            *first = i;
            *last = i + 1;
        }
}

static void cut_numbers(const double *sorted, size_t count, bool times, Bins *bins) {
    bins->items[bins->count++] = (Bin){.start = -INFINITY};
    for (size_t part = 0; part + 1 < BINS_MAX; part++) {
        size_t first = part * (count - 1) / (BINS_MAX - 1);
        size_t last = (part + 1) * (count - 1) / (BINS_MAX - 1);
        find_gap(sorted, &first, &last);
        if (sorted[first] < sorted[last])
            bins->items[bins->count++] =
                (times ? round_time : round_number)(sorted[first], sorted[last]);
    }
    bins->whole = true;
    for (size_t i = 0, bin = 0; i < count; i++) {
        bool enters = bin + 1 < bins->count && sorted[i] >= bins->items[bin + 1].start;
        bin += enters;
        if (enters || i == 0)
            bins->items[bin].least = sorted[i];
        bins->items[bin].most = sorted[i];
        bins->whole &= sorted[i] == floor(sorted[i]);
    }
}

static size_t run_length(const double *sorted, size_t count, size_t first) {
    size_t end = first;
    while (end < count && sorted[end] == sorted[first])
        end++;
    return end - first;
}

static size_t levels_with(const double *sorted, size_t count, size_t rows) {
    size_t levels = 0;
    for (size_t i = 0, length; i < count; i += length) {
        length = run_length(sorted, count, i);
        levels += length >= rows;
    }
    return levels;
}

static void keep_common_levels(const double *sorted, size_t count, Bins *bins) {
    size_t rows = 1;
    while (levels_with(sorted, count, rows) > BINS_MAX)
        rows += rows / 4 + 1;
    for (size_t i = 0, length; i < count; i += length) {
        length = run_length(sorted, count, i);
        if (length >= rows)
            bins->items[bins->count++] = (Bin){sorted[i], sorted[i], sorted[i], 0};
    }
}

bool bins_create(const Dataset *values, size_t col, const RowSample *sample, Bins *bins,
                 Error *error) {
    *bins = (Bins){.col = col, .categorical = dataset_is_categorical(values, col)};
    double *cells;
    size_t count = 0;
    if (!NEW(cells, sample->count, error))
        return false;
    for (size_t i = 0; i < sample->count; i++) {
        cells[count] = dataset_cell(values, sample->rows[i], col);
        count += isfinite(cells[count]) != 0;
    }
    sort_values(cells, count);
    if (bins->categorical)
        keep_common_levels(cells, count, bins);
    else if (count > 0)
        cut_numbers(cells, count, dataset_kind(values, col) == FEATURE_TIME, bins);
    free(cells);
    return true;
}

size_t bin_of(const Bins *bins, double cell) {
    if (isnan(cell) || bins->count == 0)
        return NO_BIN;
    size_t bin = 0;
    for (size_t step = BINS_MAX / 2; step > 0; step /= 2)
        if (bin + step < bins->count && bins->items[bin + step].start <= cell)
            bin += step;
    return bins->categorical && bins->items[bin].start != cell ? NO_BIN : bin;
}
