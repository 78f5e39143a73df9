#include "core/space/transform.h"

#include <float.h>

#include "core/space/columns.h"
#include "tests/unit/support/test.h"

/* Fits to `rows`, and transforms `others`. */
static Matrix transformed(const Matrix *rows, const Matrix *others, Scale scale, Metric metric) {
    Task task;
    task_init(&task, 2);
    Transform transform;
    Matrix points;
    double lowest[rows->cols], highest[rows->cols];
    Ranges ranges = {.lowest = lowest, .highest = highest};
    assert_true(columns_range(rows, lowest, highest, &task));
    assert_true(transform_fit(rows, ranges, &scale, metric, &transform, &task));
    assert_true(matrix_create(&points, others->rows, others->cols, &task.error));
    for (size_t row = 0; row < others->rows; row++)
        transform_row(&transform, matrix_row(others, row), matrix_row(&points, row));
    transform_free(&transform);
    return points;
}

static void assert_points(Matrix rows, Scale scale, Metric metric, const double *expected) {
    Matrix points = transformed(&rows, &rows, scale, metric);
    for (size_t i = 0; i < rows.rows * rows.cols; i++)
        assert_near(points.values[i], expected[i], 1e-12);
    matrix_free(&points);
}

static void scales_give_worked_values_at_any_magnitude(void **state) {
    (void)state;
    double sizes[] = {1, 1e300, 1e-300};
    for (size_t i = 0; i < 3; i++) {
        double unit = sizes[i];
        assert_points((Matrix){2, 2, (double[]){unit, 7 * unit, 5 * unit, 7 * unit}},
                      SCALE_STANDARD, METRIC_EUCLIDEAN, (double[]){-1, 0, 1, 0});
        assert_points((Matrix){5, 1, (double[]){90 * unit, 0, 3 * unit, unit, 2 * unit}},
                      SCALE_ROBUST, METRIC_EUCLIDEAN, (double[]){44, -1, 0.5, -0.5, 0});
        assert_points((Matrix){2, 2, (double[]){3 * unit, 4 * unit, 0, 4 * unit}}, SCALE_NONE,
                      METRIC_COSINE, (double[]){0.6, 0.8, 0, 1});
    }
}

static void a_range_is_not_stretched_far_by_one_outlier(void **state) {
    (void)state;
    assert_points((Matrix){5, 1, (double[]){0, 1, 2, 3, 4}}, SCALE_RANGE, METRIC_EUCLIDEAN,
                  (double[]){-0.5, -0.25, 0, 0.25, 0.5});
    assert_points((Matrix){5, 1, (double[]){-1, 1, 2, 3, 602}}, SCALE_RANGE, METRIC_EUCLIDEAN,
                  (double[]){-0.5, -1.0 / 6, 0, 1.0 / 6, 100});
}

static void a_mostly_constant_column_is_not_lost_to_robust_scaling(void **state) {
    (void)state;
    assert_points((Matrix){5, 1, (double[]){1, 1, 6, 1, 1}}, SCALE_ROBUST, METRIC_EUCLIDEAN,
                  (double[]){0, 0, 2.5, 0, 0});
}

static void no_scaling_keeps_every_difference_exactly(void **state) {
    (void)state;
    double sizes[] = {1, 1e290, 1e-300}, offsets[] = {0, 1e9};
    for (size_t round = 0; round < 6; round++) {
        LabeledSet data = labeled_set_blobs(50, 2, 1, 0, round);
        double *values = data.points.values;
        for (size_t i = 0; i < 100; i++)
            values[i] = (values[i] + offsets[round % 2]) * sizes[round / 2];
        Matrix points = transformed(&data.points, &data.points, SCALE_NONE, METRIC_EUCLIDEAN);
        double gain = (points.values[2] - points.values[0]) / (values[2] - values[0]);
        for (size_t i = 2; i < 100; i++) {
            assert_true(points.values[i] - points.values[i - 2] ==
                        gain * (values[i] - values[i - 2]));
            assert_true(fabs(points.values[i]) < 100);
        }
        assert_true(fabs(points.values[2] - points.values[0]) > 1e-4);
        matrix_free(&points);
        labeled_set_free(&data);
    }
}

static void far_new_rows_stay_finite(void **state) {
    (void)state;
    Matrix rows = {2, 2, (double[]){1e-300, -DBL_MAX, 2e-300, -DBL_MAX}};
    Matrix far = {1, 2, (double[]){DBL_MAX, DBL_MAX}};
    for (Scale scale = SCALE_AUTO; scale <= SCALE_ROBUST; scale++) {
        Matrix points = transformed(&rows, &far, scale, METRIC_EUCLIDEAN);
        assert_true(points.values[0] > 0 && isfinite(points.values[0] * points.values[0]));
        assert_true(points.values[1] == 0);
        matrix_free(&points);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scales_give_worked_values_at_any_magnitude),
        cmocka_unit_test(a_range_is_not_stretched_far_by_one_outlier),
        cmocka_unit_test(a_mostly_constant_column_is_not_lost_to_robust_scaling),
        cmocka_unit_test(no_scaling_keeps_every_difference_exactly),
        cmocka_unit_test(far_new_rows_stay_finite),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
