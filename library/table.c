/* Files, arrays and data frames, each as the readers take it. */
#include "library/handles.h"

typedef struct {
    kith_table *table;
    Bytes bytes;
} Unwrapping;

static bool unwrap(kith_call *call, void *context) {
    const Unwrapping *unwrapping = context;
    kith_table *table = unwrapping->table;
    bool ok = body_open(&table->body, unwrapping->bytes, NULL, &LIBRARY_LIMITS, &call->task) &&
              params_take_body(&call->params, &table->body, &call->task.error);
    table->data = table->body.data;
    return ok;
}

static kith_table *create(kith_call *call) {
    kith_table *table;
    if (NEW_ZEROED(table, 1, &call->task.error))
        table->data = bytes_of("");
    return table;
}

static kith_table *keep_if(bool ok, kith_table *table) {
    if (!ok)
        kith_table_free(table);
    return ok ? table : NULL;
}

kith_table *kith_table_of_file(kith_call *call, const void *bytes, size_t size) {
    kith_table *table = create(call);
    Unwrapping unwrapping = {table, size ? (Bytes){bytes, size} : bytes_of("")};
    return keep_if(table && call_run(call, unwrap, &unwrapping), table);
}

/* An array is read as the .npy file that would hold it, so both give the same labels. */
static kith_table *table_of_array(kith_call *call, const void *cells, size_t cell_size, size_t rows,
                                  size_t columns) {
    static const char START[] = "\x93NUMPY\x01\x00\x76\x00"; /* version 1, and 118 more bytes */
    kith_table *table = create(call);
    if (!table)
        return NULL;
    size_t start = sizeof START - 1, room = sizeof table->header - start;
    memcpy(table->header, START, start);
    size_t used =
        (size_t)snprintf(table->header + start, room,
                         "{'descr': '<f%zu', 'fortran_order': False, 'shape': (%zu, %zu)}",
                         cell_size, rows, columns);
    memset(table->header + start + used, ' ', room - used);
    table->data = (Bytes){table->header, sizeof table->header};
    table->cells = (Bytes){cells, size_product(size_product(rows, columns), cell_size)};
    return table;
}

kith_table *kith_table_of_doubles(kith_call *call, const double *cells, size_t rows,
                                  size_t columns) {
    return table_of_array(call, cells, sizeof *cells, rows, columns);
}

kith_table *kith_table_of_floats(kith_call *call, const float *cells, size_t rows, size_t columns) {
    return table_of_array(call, cells, sizeof *cells, rows, columns);
}

kith_table *kith_table_of_arrow(kith_call *call, struct ArrowArrayStream *stream) {
    kith_table *table = create(call);
    if (!table) {
        stream->release(stream);
        return NULL;
    }
    table->has_frame = frame_from_stream(&table->frame, stream, &call->task.error);
    return keep_if(table->has_frame, table);
}

void kith_table_weigh(kith_table *table, const double *weights, size_t rows) {
    table->weights = weights;
    table->weight_count = rows;
}

void kith_table_free(kith_table *table) {
    if (!table)
        return;
    if (table->has_frame)
        frame_free(&table->frame);
    body_free(&table->body);
    free(table);
}

Params table_params(const kith_table *table, const Params *params) {
    Params reading = *params;
    reading.read.frame = table->has_frame ? &table->frame : NULL;
    reading.read.npy_cells = table->cells;
    reading.read.row_weights = table->weights;
    reading.read.row_weight_count = table->weight_count;
    reading.read.borrows = true;
    return reading;
}
