#include "tests/unit/support/test.h"

#include <stdio.h>
#include <string.h>

#include "core/base/memory.h"

void check_near(double actual, double expected, double tolerance, const char *text,
                const char *file, int line) {
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%s is %.12g, not %.12g within %g\n", text, actual, expected, tolerance);
    _fail(file, line);
}

static LabeledSet labeled_set_create(size_t rows, size_t cols) {
    LabeledSet dataset = {0};
    Error error;
    if (!matrix_create(&dataset.points, rows, cols, &error) || !NEW(dataset.truth, rows, &error))
        abort();
    return dataset;
}

static size_t count_before(const char *text, char counted, char end) {
    size_t count = 0;
    for (; *text != end; text++)
        count += *text == counted;
    return count;
}

static LabeledSet labeled_set_parse(char *text) {
    LabeledSet dataset =
        labeled_set_create(count_before(text, '\n', '\0') - 1, count_before(text, ',', '\n'));
    char *cursor = strchr(text, '\n');
    for (size_t row = 0; row < dataset.points.rows; row++) {
        for (size_t col = 0; col < dataset.points.cols; col++)
            matrix_row(&dataset.points, row)[col] = strtod(cursor + 1, &cursor);
        dataset.truth[row] = (int32_t)strtol(cursor + 1, &cursor, 10);
        dataset.classes = size_max(dataset.classes, (size_t)dataset.truth[row]);
    }
    return dataset;
}

LabeledSet labeled_set_load(const char *name) {
    const char *folder = getenv("KITH_DATASETS");
    char path[1024];
    snprintf(path, sizeof path, "%s/%s.csv", folder ? folder : "../shared/data", name);
    FILE *file = fopen(path, "r");
    if (!file) {
        print_message("skipped: %s is not there\n", path);
        skip();
        abort();
    }
    char *text = NULL;
    size_t capacity = 0;
    assert_true(getdelim(&text, &capacity, '\0', file) > 0);
    fclose(file);
    LabeledSet dataset = labeled_set_parse(text);
    free(text);
    return dataset;
}

LabeledSet labeled_set_blobs(size_t rows, size_t cols, size_t classes, double gap, uint64_t seed) {
    LabeledSet dataset = labeled_set_create(rows, cols);
    dataset.classes = classes;
    Random random = {seed};
    for (size_t row = 0; row < rows; row++) {
        double *point = matrix_row(&dataset.points, row);
        for (size_t col = 0; col < cols; col++)
            point[col] = random_normal(&random);
        point[0] += gap * (double)(row % classes);
        dataset.truth[row] = (int32_t)(row % classes) + 1;
    }
    return dataset;
}

void labeled_set_free(LabeledSet *dataset) {
    matrix_free(&dataset->points);
    free(dataset->truth);
    *dataset = (LabeledSet){0};
}
