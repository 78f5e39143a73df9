/* Clusters an array with libkith, and labels a new row:
 *
 *     cc cluster.c $(pkg-config --cflags --libs kith) -o cluster && ./cluster */
#include <kith.h>
#include <stdio.h>

enum { ROWS = 8, COLUMNS = 2 };

static const double CELLS[ROWS * COLUMNS] = {0, 0, 0.1, 0.2, 0.2, 0.1, 0.3, 0.3,
                                             9, 9, 9.1, 9.2, 9.2, 9.1, 9.3, 9.4};

static bool print_labels(kith_call *call, const kith_result *result) {
    int32_t labels[ROWS];
    if (!kith_labels(call, result, 0, labels, NULL))
        return false;
    for (size_t row = 0; row < ROWS; row++)
        printf("row %zu: cluster %d\n", row + 1, labels[row]);
    return true;
}

static kith_model *model_of(kith_call *call, const kith_result *result) {
    size_t size;
    if (!kith_write(call, result, NULL, "model", 0))
        return NULL;
    const char *file = kith_output(call, &size);
    return kith_model_load(call, file, size);
}

static bool print_prediction(kith_call *call, const kith_model *model) {
    static const double NEW_ROW[COLUMNS] = {8.8, 9.1};
    size_t rows;
    const int32_t *labels;
    const float *confidence;
    kith_table *table = kith_table_of_doubles(call, NEW_ROW, 1, COLUMNS);
    bool ok = table && kith_predict(call, model, table, 0, &rows, &labels, &confidence);
    if (ok)
        printf("new row: cluster %d\n", labels[0]);
    kith_table_free(table);
    return ok;
}

int main(void) {
    kith_call *call = kith_call_new();
    if (!call)
        return 1;
    kith_table *table = kith_table_of_doubles(call, CELLS, ROWS, COLUMNS);
    kith_result *result =
        table && kith_set(call, "clusters", "2") ? kith_fit(call, table, NULL) : NULL;
    kith_model *model = result && print_labels(call, result) ? model_of(call, result) : NULL;
    bool ok = model && print_prediction(call, model);
    if (!ok)
        fprintf(stderr, "%s\n", kith_error_detail(call));
    kith_model_free(model);
    kith_result_free(result);
    kith_table_free(table);
    kith_call_free(call);
    return ok ? 0 : 1;
}
