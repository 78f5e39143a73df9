/* Draws in the long tail of amounts and counts. asinh(x / knee) is linear below the knee and a
 * logarithm above it, so zeros and refunds need no special care. */
#include "core/space/draft.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/base/select.h"
#include "core/space/tuning.h"

/* Enough for a skewness, and a bound on the work for the very wide. */
enum { SKEW_VALUES = 2048, SKEW_COLUMNS_MAX = 256 };

static bool is_plain_number(const Draft *draft, size_t col) {
    return coding_of(draft, col)->form == FORM_LINEAR &&
           dataset_kind(draft->data, col) == FEATURE_NUMBER;
}

void take_logarithms(Draft *draft) {
    for (size_t col = 0; col < draft->data->cols; col++) {
        if (!is_plain_number(draft, col))
            continue;
        Coding *coding = coding_of(draft, col);
        double lowest = draft->survey.ranges.lowest[col];
        coding->form = lowest > 0 ? FORM_LOG : FORM_SIGNED_LOG;
        coding->gain = 1;
        coding->knee = lowest / 2;
    }
}

/* Of the values over `unit`, bent or not. */
static double skewness(const double *values, size_t count, double unit, bool bent) {
    double first = 0, sums[3] = {0};
    for (size_t i = 0; i < count; i++) {
        double value = bent ? asinh(values[i] / unit) : values[i] / unit;
        first = i ? first : value;
        value -= first;
        sums[0] += value / (double)count;
        sums[1] += value * value / (double)count;
        sums[2] += value * value * value / (double)count;
    }
    double mean = sums[0], variance = sums[1] - mean * mean;
    return (sums[2] - 3 * mean * variance - mean * mean * mean) / pow(variance, 1.5);
}

/* A knee below nearly all values would only set the zeros apart. */
static double lowest_knee(const double *sorted, size_t count) {
    size_t first = 0;
    while (first + 1 < count && sorted[first] <= 0)
        first++;
    return sorted[first + (count - first) / 20];
}

static size_t count_distinct(const double *sorted, size_t count) {
    size_t distinct = count > 0;
    for (size_t i = 1; i < count; i++)
        distinct += sorted[i] != sorted[i - 1];
    return distinct;
}

/* A few far values make any column skewed. A tail also stretches the upper half of the others. */
static bool has_tail(const double *sorted, size_t count, double unit) {
    size_t cut = count / 20;
    return skewness(sorted, count, unit, false) > SKEWED &&
           !(skewness(sorted, count - cut, unit, false) <= UNSKEWED);
}

/* The knee that unskews the values, or 0 if they are to stay. */
static double find_knee(const double *sorted, size_t count, bool amounts_only) {
    if (count_distinct(sorted, count) <= CODE_LEVELS)
        return 0;
    double low = sorted[count / 10], knee = sorted[count - 1 - count / 100];
    bool amount = low >= 0 && knee / AMOUNT_SPAN >= low;
    if (knee <= 0 || (amounts_only && !amount) || !has_tail(sorted, count, knee))
        return 0;
    double lowest = lowest_knee(sorted, count);
    while (knee > lowest && skewness(sorted, count, knee, true) > UNSKEWED)
        knee /= 2;
    return knee;
}

void unskew_columns(Draft *draft, bool amounts_only) {
    if (count_form(draft, FORM_LINEAR) > SKEW_COLUMNS_MAX)
        return;
    for (size_t col = 0; col < draft->data->cols && !task_canceled(draft->task); col++) {
        if (!is_plain_number(draft, col))
            continue;
        size_t all = gather_values(draft, col), count = size_min(all, SKEW_VALUES);
        sort_values(draft->values, all);
        for (size_t i = 0; i < count; i++)
            draft->values[i] = draft->values[(2 * i + 1) * all / (2 * count)];
        Coding *coding = coding_of(draft, col);
        coding->knee = find_knee(draft->values, count, amounts_only);
        coding->form = coding->knee > 0 ? FORM_UNSKEWED : FORM_LINEAR;
    }
}
