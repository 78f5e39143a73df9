#include "api/write/scatter.h"

#include <math.h>
#include <strings.h>

#include "api/read/text/unicode.h"
#include "api/write/scatter_axis.h"
#include "core/describe/centers.h"
#include "core/describe/layout.h"
#include "core/describe/map.h"

/* What an axis shows: a column, or one of these. */
enum { ROW_NUMBER = -1, LAYOUT = -2 };

/* Places are drawn where they are, unless they have more than one other column. */
enum { PLACE_COLUMNS_MAX = 3 };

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

static bool find_axis(const Result *result, const char *parameter, const char *name, long *col,
                      Error *error) {
    if (!find_column(result, parameter, name, col, error))
        return false;
    if (dataset_kind(&result->values, (size_t)*col) == FEATURE_CATEGORY)
        return FAIL_PARAMETER(
            error, ERROR_PARAMETER, "invalid_parameter", parameter,
            "\"%s\" holds categories, which have no order to draw them in. Choose "
            "a column of numbers.",
            excerpt_of(name).text);
    return true;
}

/* What the two axes show, and each drawn point's values on them. */
typedef struct {
    long sources[2];
    double *values[2];
} Coordinates;

static bool choose_sources(const Result *result, Axes axes, long sources[2], Error *error) {
    const Dataset *values = &result->values;
    size_t cols = values->cols, latitude, longitude;
    if ((axes.x && *axes.x) || (axes.y && *axes.y))
        return find_axis(result, "x", axes.x, &sources[0], error) &&
               find_axis(result, "y", axes.y, &sources[1], error);
    if (cols <= PLACE_COLUMNS_MAX && find_globe_columns(values, &latitude, &longitude)) {
        sources[0] = (long)longitude;
        sources[1] = (long)latitude;
        return true;
    }
    bool flat = (cols == 1 || cols == 2) && !dataset_is_categorical(values, 0) &&
                !dataset_is_categorical(values, cols - 1);
    sources[0] = flat ? 0 : LAYOUT;
    sources[1] = !flat ? LAYOUT : cols == 2 ? 1 : ROW_NUMBER;
    return true;
}

static bool lay_out(Scatter *scatter, const Result *result, Axes axes, Task *task) {
    return (axes.map ? map_rows : layout_rows)(&result->clustering, &result->values,
                                               &scatter->sample, scatter->places, task);
}

static double coordinate(const Scatter *scatter, const Result *result, long source, size_t axis,
                         size_t i) {
    size_t point = scatter->sample.rows[i];
    if (source == ROW_NUMBER)
        return (double)result_row_of(result, point) + 1;
    if (source == LAYOUT)
        return axis == 0 ? scatter->places[i].x : scatter->places[i].y;
    return dataset_cell(&result->values, point, (size_t)source);
}

/* Rows that lack either value leave the sample. */
static void gather(Scatter *scatter, const Result *result, Coordinates *coordinates) {
    size_t kept = 0;
    for (size_t i = 0; i < scatter->sample.count; i++) {
        for (size_t axis = 0; axis < 2; axis++)
            coordinates->values[axis][kept] =
                coordinate(scatter, result, coordinates->sources[axis], axis, i);
        scatter->sample.rows[kept] = scatter->sample.rows[i];
        kept += !isnan(coordinates->values[0][kept]) && !isnan(coordinates->values[1][kept]);
    }
    scatter->sample.count = kept;
}

static bool measure(Axis *axis, const Result *result, long source, double *values, size_t count,
                    bool trims, Error *error) {
    *axis = (Axis){.name = source == ROW_NUMBER ? "row" : NULL};
    if (source >= 0) {
        axis->name = text_list_at(&result->columns, (size_t)source);
        axis->kind = dataset_kind(&result->values, (size_t)source);
    }
    if (axis->kind == FEATURE_LONGITUDE)
        longitudes_unwrap(values, count);
    axis_span(axis, values, count);
    return !trims || axis_trim(axis, values, count, error);
}

/* A degree of longitude shrinks with the cosine of the latitude. */
static double aspect_of(Axis x, Axis y) {
    double aspect = (x.max - x.min) / (y.max - y.min);
    if (x.kind == FEATURE_LONGITUDE && y.kind == FEATURE_LATITUDE)
        aspect *= cos((y.min + y.max) * M_PI / 360);
    else if (x.kind == FEATURE_LATITUDE && y.kind == FEATURE_LONGITUDE)
        aspect /= cos((x.min + x.max) * M_PI / 360);
    else if (x.name)
        return 0;
    return isnormal(aspect) && aspect > 0 ? aspect : 0;
}

/* In long double, where the difference of two doubles cannot overflow. */
static float share_of(Axis axis, double value) {
    long double min = axis.min;
    value = value < axis.min ? axis.min : value > axis.max ? axis.max : value;
    return axis.max > axis.min ? (float)((value - min) / (axis.max - min)) : 0.5F;
}

static bool fit_to_axes(Scatter *scatter, const Result *result, Coordinates *coordinates,
                        bool trims, Error *error) {
    gather(scatter, result, coordinates);
    double *x = coordinates->values[0], *y = coordinates->values[1];
    size_t count = scatter->sample.count;
    if (!measure(&scatter->x, result, coordinates->sources[0], x, count, trims, error) ||
        !measure(&scatter->y, result, coordinates->sources[1], y, count, trims, error))
        return false;
    scatter->aspect = aspect_of(scatter->x, scatter->y);
    for (size_t i = 0; i < count; i++) {
        scatter->places[i] = (Place){share_of(scatter->x, x[i]), share_of(scatter->y, y[i])};
        scatter->clipped += x[i] < scatter->x.min || x[i] > scatter->x.max ||
                            y[i] < scatter->y.min || y[i] > scatter->y.max;
    }
    return true;
}

bool scatter_create(Scatter *scatter, const Result *result, Axes axes, size_t limit, Task *task) {
    *scatter = (Scatter){0};
    Error *error = &task->error;
    Coordinates coordinates = {0};
    bool ok = choose_sources(result, axes, coordinates.sources, error) &&
              rows_sample(&result->clustering, size_max(limit, 1), &scatter->sample, error) &&
              NEW_ZEROED(scatter->places, scatter->sample.count, error) &&
              (coordinates.sources[0] != LAYOUT || lay_out(scatter, result, axes, task)) &&
              NEW(coordinates.values[0], scatter->sample.count, error) &&
              NEW(coordinates.values[1], scatter->sample.count, error) &&
              fit_to_axes(scatter, result, &coordinates, axes.map, error);
    free(coordinates.values[0]);
    free(coordinates.values[1]);
    if (!ok)
        scatter_free(scatter);
    return ok;
}

void scatter_free(Scatter *scatter) {
    free(scatter->sample.rows);
    free(scatter->places);
    *scatter = (Scatter){0};
}
