/* What a metric asks of the table. */
#include "api/read/columns/reading.h"

#include <math.h>

#include "core/base/memory.h"
#include "core/space/survey.h"

static bool is_zero(const Dataset *points, size_t point) {
    for (size_t col = 0; col < points->cols; col++)
        if (dataset_cell(points, point, col) != 0)
            return false;
    return points->cols > 0;
}

static bool drop_texts(TextList *texts, const uint32_t *kept, size_t count, Error *error) {
    TextList fewer = {0};
    bool ok = true;
    for (size_t i = 0; ok && texts->count > 0 && i < count; i++)
        ok = text_list_add(&fewer, text_list_bytes(texts, kept[i]), error);
    text_list_free(texts);
    *texts = fewer;
    return ok;
}

static bool keep_points(Table *table, const uint32_t *kept, size_t count, Error *error) {
    Dataset fewer;
    if (!dataset_pick(&table->points, kept, count, &fewer, error))
        return false;
    fewer.weights = table->points.weights;
    table->points.weights = NULL;
    dataset_free(&table->points);
    table->points = fewer;
    for (size_t i = 0; i < count; i++) {
        if (fewer.weights)
            fewer.weights[i] = fewer.weights[kept[i]];
        if (table->truth)
            table->truth[i] = table->truth[kept[i]];
    }
    return drop_texts(&table->texts, kept, count, error);
}

static bool skip_rows(Table *table, size_t zeros, Task *task) {
    uint32_t *kept = NULL;
    size_t count = 0, first = table->rows;
    bool ok = NEW(kept, table->points.rows, &task->error) &&
              (table->skipped || NEW_ZEROED(table->skipped, table->rows, &task->error));
    for (size_t row = 0, point = 0; ok && row < table->rows; row++) {
        if (table->skipped[row])
            continue;
        table->skipped[row] = is_zero(&table->points, point);
        if (table->skipped[row])
            first = size_min(first, row);
        else
            kept[count++] = (uint32_t)point;
        point++;
    }
    ok = ok && keep_points(table, kept, count, &task->error);
    free(kept);
    warnings_add(&task->warnings, "zero_vectors",
                 "%zu %s only zeros, the first being data row %zu. Such a row has no direction to "
                 "compare, so it is skipped and has no label.",
                 zeros, zeros == 1 ? "row holds" : "rows hold", first + 1);
    return ok;
}

static size_t count_zero_rows(const Dataset *points) {
    size_t zeros = 0;
    for (size_t point = 0; point < points->rows; point++)
        zeros += is_zero(points, point);
    return zeros;
}

bool skip_zero_rows(Table *table, Task *task) {
    size_t zeros = count_zero_rows(&table->points);
    return zeros == 0 || skip_rows(table, zeros, task);
}

static bool check_degrees(const Table *table, size_t col, double least, double most, Error *error) {
    for (size_t point = 0; point < table->points.rows; point++) {
        double value = dataset_cell(&table->points, point, col);
        if (value < least || value > most) {
            error_set(error, ERROR_DATA, "not_coordinates",
                      "`metric=haversine` takes the column \"%s\" as the %s, which lies from %g to "
                      "%g degrees, but it holds %g.",
                      excerpt(text_list_bytes(&table->columns, col)).text,
                      most == 90 ? "latitude" : "longitude", least, most, value);
            error_locate(error, 0, text_list_at(&table->columns, col), "metric");
            return false;
        }
    }
    return true;
}

/* Two columns that are not named as such are the latitude and the longitude, in that order. */
static bool find_coordinates(Table *table, Error *error) {
    Dataset *points = &table->points;
    for (size_t col = 0; col < points->cols; col++)
        if (dataset_kind(points, col) == FEATURE_LATITUDE)
            return true;
    if (points->cols != 2 || table->schema.count != 2 || !points->features ||
        table->schema.columns[0].kind != FEATURE_NUMBER ||
        table->schema.columns[1].kind != FEATURE_NUMBER)
        return FAIL_PARAMETER(error, ERROR_DATA, "not_coordinates", "metric",
                              "`metric=haversine` needs degrees in columns named latitude and "
                              "longitude, or exactly two columns of numbers in that order.");
    bool swapped = strcasestr(text_list_at(&table->columns, 0), "lon") ||
                   strcasestr(text_list_at(&table->columns, 1), "lat");
    points->features[swapped].kind = table->schema.columns[swapped].kind = FEATURE_LATITUDE;
    points->features[!swapped].kind = table->schema.columns[!swapped].kind = FEATURE_LONGITUDE;
    return check_degrees(table, swapped, -90, 90, error) &&
           check_degrees(table, !swapped, -180, 360, error);
}

bool table_suit_metric(Table *table, const Options *options, Task *task) {
    if (options->metric == METRIC_HAVERSINE)
        return find_coordinates(table, &task->error);
    /* Scaling moves the origin, and the paper's method keeps a node for each row. */
    bool directions = options->method != METHOD_PAPER && options->scale <= SCALE_NONE &&
                      !table->embeds_text &&
                      (options->metric == METRIC_COSINE ||
                       (options->metric == METRIC_AUTO && has_unit_rows(&table->points)));
    size_t zeros = directions ? count_zero_rows(&table->points) : 0;
    table->schema.skips_zeros = directions && zeros < table->points.rows;
    return !table->schema.skips_zeros || zeros == 0 || skip_rows(table, zeros, task);
}
