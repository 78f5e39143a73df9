#include "api/write/scatter.h"

#include <math.h>
#include <strings.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

/* What an axis shows: a column, or one of these. */
enum { ROW_NUMBER = -1, LAYOUT_X = -2, LAYOUT_Y = -3 };

static bool find_column(const Result *result, const char *parameter, const char *name, long *col,
                        Error *error) {
    const TextList *columns = &result->columns;
    if (!name || !*name)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", parameter,
                              "`%s` is missing. Give both `x` and `y`, or neither.", parameter);
    int (*const comparisons[])(const char *, const char *) = {strcmp, strcasecmp};
    for (size_t i = 0; i < sizeof comparisons / sizeof *comparisons; i++)
        for (*col = 0; (size_t)*col < columns->count; ++*col)
            if (comparisons[i](text_list_at(columns, (size_t)*col), name) == 0)
                return true;
    char *end = NULL;
    long number = strtol(name, &end, 10);
    if (*end || number < 1 || (size_t)number > columns->count)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "unknown_column", parameter,
                              "No clustered column is called \"%s\". Use a name from the job's "
                              "input.columns, or a number from 1 to %zu.",
                              excerpt_of(name).text, columns->count);
    *col = number - 1;
    return true;
}

static bool choose_sources(const Result *result, Axes axes, long *x, long *y, Error *error) {
    if ((axes.x && *axes.x) || (axes.y && *axes.y))
        return find_column(result, "x", axes.x, x, error) &&
               find_column(result, "y", axes.y, y, error);
    size_t cols = result->values.cols;
    bool flat = cols == 1 || cols == 2;
    *x = flat ? 0 : LAYOUT_X;
    *y = !flat ? LAYOUT_Y : cols == 2 ? 1 : ROW_NUMBER;
    return true;
}

static double coordinate(const Scatter *scatter, const Result *result, long source, size_t i) {
    size_t point = scatter->sample.rows[i];
    if (source == ROW_NUMBER)
        return (double)result_row_of(result, point) + 1;
    if (source < 0)
        return source == LAYOUT_X ? scatter->places[i].x : scatter->places[i].y;
    return dataset_cell(&result->values, point, source);
}

static Axis measure(const Scatter *scatter, const Result *result, long source) {
    Axis axis = {source == ROW_NUMBER ? "row" : NULL, INFINITY, -INFINITY};
    if (source >= 0)
        axis.name = text_list_at(&result->columns, (size_t)source);
    for (size_t i = 0; i < scatter->sample.count; i++) {
        double value = coordinate(scatter, result, source, i);
        axis.min = value < axis.min ? value : axis.min;
        axis.max = value > axis.max ? value : axis.max;
    }
    if (axis.min > axis.max)
        axis.min = axis.max = 0;
    return axis;
}

/* In long double, where the difference of two doubles cannot overflow. */
static float share_of(Axis axis, double value) {
    long double min = axis.min;
    if (isnan(value))
        return 0;
    return axis.max > axis.min ? (float)((value - min) / (axis.max - min)) : 0.5F;
}

bool scatter_create(Scatter *scatter, const Result *result, Axes axes, size_t limit, Task *task) {
    *scatter = (Scatter){0};
    long x = 0, y = 0;
    bool ok =
        choose_sources(result, axes, &x, &y, &task->error) &&
        rows_sample(&result->clustering, size_max(limit, 1), &scatter->sample, &task->error) &&
        NEW_ZEROED(scatter->places, scatter->sample.count, &task->error) &&
        (x != LAYOUT_X || layout_rows(&result->clustering, &result->values, &scatter->sample,
                                      scatter->places, task));
    if (!ok) {
        scatter_free(scatter);
        return false;
    }
    scatter->x = measure(scatter, result, x);
    scatter->y = measure(scatter, result, y);
    for (size_t i = 0; i < scatter->sample.count; i++)
        scatter->places[i] = (Place){share_of(scatter->x, coordinate(scatter, result, x, i)),
                                     share_of(scatter->y, coordinate(scatter, result, y, i))};
    return true;
}

void scatter_free(Scatter *scatter) {
    free(scatter->sample.rows);
    free(scatter->places);
    *scatter = (Scatter){0};
}
