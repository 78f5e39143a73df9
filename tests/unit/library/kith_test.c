/* include/kith.h from C, where the sanitizers see every handle. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "include/kith.h"

enum { ROWS = 90, COLUMNS = 2, GROUPS = 3 };

typedef struct {
    double cells[ROWS * COLUMNS];
    kith_call *call;
    kith_table *table;
    kith_result *result;
} Fixture;

static int fit(void **state) {
    static Fixture f;
    for (size_t i = 0; i < (size_t)ROWS * COLUMNS; i++)
        f.cells[i] = (double)(i / COLUMNS % GROUPS * 50) + (double)(i * i * 37 % 101) / 101;
    f.call = kith_call_new();
    f.table = kith_table_of_doubles(f.call, f.cells, ROWS, COLUMNS);
    f.result = kith_set(f.call, "clusters", "3") ? kith_fit(f.call, f.table, NULL) : NULL;
    *state = &f;
    return f.result ? 0 : -1;
}

static int release(void **state) {
    Fixture *f = *state;
    kith_result_free(f->result);
    kith_table_free(f->table);
    kith_call_free(f->call);
    return 0;
}

static void assert_groups(const int32_t *labels) {
    for (size_t row = 0; row < ROWS; row++)
        assert_int_equal(labels[row], row % GROUPS);
}

static void every_view_is_written(void **state) {
    static const char *const VIEWS[][2] = {
        {"job", "\"succeeded\""}, {"ids", "[]"},
        {"names", "[\""},         {"tree", "\"nodes\""},
        {"profile", "\"share\""}, {"profile.csv", "cluster,name"},
        {"plot.svg", "<svg"},     {"report.html", "<html"}};
    Fixture *f = *state;
    for (size_t i = 0; i < sizeof VIEWS / sizeof *VIEWS; i++) {
        assert_true(kith_write(f->call, f->result, f->table, VIEWS[i][0], 2));
        assert_non_null(strstr(kith_output(f->call, NULL), VIEWS[i][1]));
    }
    assert_false(kith_write(f->call, f->result, NULL, "picture", 0));
    assert_int_equal(kith_error_status(f->call), 400);
}

static void a_stored_result_keeps_its_labels_and_names(void **state) {
    Fixture *f = *state;
    size_t size;
    int32_t labels[ROWS];
    kith_call *other = kith_call_new();
    assert_true(kith_rename(f->call, f->result, 0, "[\"A\", \"B\", \"C\"]"));
    assert_true(kith_write(f->call, f->result, NULL, "result", 0));
    const char *bytes = kith_output(f->call, &size);
    assert_null(kith_result_load(other, bytes, size - 8));
    kith_result *loaded = kith_result_load(other, bytes, size);
    assert_non_null(loaded);
    assert_true(kith_labels(other, loaded, 0, labels, NULL));
    assert_groups(labels);
    assert_true(kith_write(other, loaded, NULL, "names", 0));
    assert_string_equal(kith_output(other, NULL), "[\"A\",\"B\",\"C\"]");
    kith_result_free(loaded);
    kith_call_free(other);
}

static void a_model_labels_rows_and_starts_a_refit(void **state) {
    Fixture *f = *state;
    size_t size, rows;
    const int32_t *labels;
    const float *confidence;
    assert_true(kith_write(f->call, f->result, NULL, "model", 0));
    const char *bytes = kith_output(f->call, &size);
    kith_model *model = kith_model_load(f->call, bytes, size);
    assert_non_null(model);
    assert_true(kith_predict(f->call, model, f->table, 0, &rows, &labels, &confidence));
    assert_int_equal(rows, ROWS);
    assert_groups(labels);
    kith_result *again = kith_fit(f->call, f->table, model);
    assert_true(again && kith_write(f->call, again, NULL, "job", 0));
    assert_non_null(strstr(kith_output(f->call, NULL), "\"changes\""));
    kith_result_free(again);
    kith_model_free(model);
}

static void a_summary_weighs_as_much_as_each_group(void **state) {
    Fixture *f = *state;
    double weights[ROWS], sums[GROUPS] = {0};
    size_t picked = 0;
    assert_false(kith_reduce(f->call, f->table, 30, weights, ROWS - 1));
    assert_true(kith_reduce(f->call, f->table, 30, weights, ROWS));
    for (size_t row = 0; row < ROWS; row++) {
        sums[row % GROUPS] += weights[row];
        picked += weights[row] > 0;
    }
    assert_in_range(picked, GROUPS, 40);
    for (size_t group = 0; group < GROUPS; group++)
        assert_float_equal(sums[group], 30, 1e-6);
}

static void a_call_stays_cancelled(void **state) {
    Fixture *f = *state;
    kith_cancel(f->call);
    assert_null(kith_fit(f->call, f->table, NULL));
    assert_string_equal(kith_error_code(f->call), "canceled");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(every_view_is_written, fit, release),
        cmocka_unit_test_setup_teardown(a_stored_result_keeps_its_labels_and_names, fit, release),
        cmocka_unit_test_setup_teardown(a_model_labels_rows_and_starts_a_refit, fit, release),
        cmocka_unit_test_setup_teardown(a_summary_weighs_as_much_as_each_group, fit, release),
        cmocka_unit_test_setup_teardown(a_call_stays_cancelled, fit, release),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
