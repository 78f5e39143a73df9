#include "api/earlier.h"

#include "api/result/transfer.h"
#include "api/result/view.h"

static void transfer_earlier(Transfer *transfer, Earlier *earlier) {
    earlier->rows = transfer_bytes(transfer, "rows", earlier->rows);
    earlier->model = transfer_bytes(transfer, "model", earlier->model);
}

bool earlier_pack(const Earlier *earlier, Buffer *packed, Error *error) {
    if (earlier->rows.size == 0 && earlier->model.size == 0)
        return true;
    Earlier copy = *earlier;
    ContainerWriter writer;
    Sink sink;
    sink_open_memory(&sink, packed);
    container_begin(&writer, &sink);
    transfer_earlier(&(Transfer){.writer = &writer}, &copy);
    return container_end(&writer, error) && sink_finish(&sink, error);
}

bool earlier_open(Earlier *earlier, Bytes packed, Error *error) {
    *earlier = (Earlier){0};
    Transfer transfer = {0};
    if (packed.size == 0)
        return true;
    if (!container_open(&transfer.container, packed, error))
        return false;
    transfer_earlier(&transfer, earlier);
    return !transfer.damaged || FAIL_DAMAGED(error, transfer.damaged);
}

bool earlier_rows_of(const Result *result, size_t number, Buffer *rows, Error *error) {
    size_t cluster;
    buffer_repeat(rows, 0, (result->rows + 7) / 8);
    if (!buffer_check(rows, error) ||
        !result_find_cluster(result, number, "within", &cluster, error))
        return false;
    unsigned char *bits = BUFFER_ITEMS(rows, unsigned char);
    for (size_t row = 0, point = 0; row < result->rows; row++)
        if (!result_skipped(result, row) && result->clustering.labels[point++] == (int32_t)cluster)
            bits[row / 8] |= 1U << (row % 8);
    return true;
}
