/* Guesses the memory that reading takes, from the start of a body. */
#include "api/read/body.h"

#include "api/read/arrow/arrow.h"
#include "api/read/formats.h"
#include "api/read/npy.h"
#include "api/read/parquet/parquet.h"
#include "api/read/text/unicode.h"
#include "api/read/wrappers/gzip.h"
#include "api/read/wrappers/multipart.h"
#include "api/read/wrappers/zip.h"
#include "api/read/wrappers/zstd.h"
#include "core/base/memory.h"

enum {
    FIXED_BYTES = 4 << 20, /* samples, names and tallies */
    GLANCE_BYTES = 64 << 10,
    GRID_PER_BYTE = 4,  /* where the text is unseen: a cell is at least a digit and a delimiter */
    SHEET_PER_BYTE = 8, /* a workbook's text and grid */
};

static size_t count_cells(Bytes text) {
    uint32_t cells = 1;
    for (size_t i = 1; i < text.size; i++) {
        char byte = text.data[i];
        bool after_digit = is_digit(text.data[i - 1]);
        cells += (byte == ',') + (byte == ';') + (byte == '|') + (byte == '\t') + (byte == '\n') +
                 ((byte == ' ') & after_digit);
    }
    return cells;
}

static size_t text_memory(Bytes text) {
    Bytes start = bytes_first(text, GLANCE_BYTES);
    size_t grid = size_product(count_cells(start) * sizeof(double), text.size) / (start.size + 1);
    bool converted = utf8_valid_size(start) + sizeof(uint32_t) < start.size || bytes_hold(start, 0);
    return grid + grid / 4 + (converted ? 2 * text.size : 0);
}

static size_t packed_memory(Bytes packed, size_t claimed, const Limits *limits) {
    return (1 + GRID_PER_BYTE) * size_min(size_max(claimed, packed.size), limits->bytes);
}

/* A workbook's XML is streamed, and is several times as long as its cells. */
static size_t zip_memory(Bytes data, const Limits *limits) {
    size_t claimed = zip_claimed_size(data);
    if (zip_contents(data) != ZIP_DOCUMENT)
        return packed_memory(data, claimed, limits);
    return size_max(SHEET_PER_BYTE * data.size, size_min(claimed, limits->bytes) / 2);
}

static size_t data_memory(Bytes data, const Limits *limits) {
    if (is_gzip(data))
        return packed_memory(data, gzip_claimed_size(data), limits);
    if (is_zstd(data))
        return packed_memory(data, zstd_claimed_size(data), limits);
    if (is_zip(data))
        return zip_memory(data, limits);
    if (is_parquet(data) || is_arrow(data))
        return size_min(is_parquet(data) ? parquet_memory(data) : arrow_memory(data),
                        size_product(limits->bytes, 1 + sizeof(double)));
    if (is_npy(data))
        return data.size / size_max(npy_item_size(data), 1) * sizeof(double);
    return text_memory(data);
}

size_t read_memory(Bytes bytes, const Limits *limits) {
    Form form;
    Error ignored;
    if (!form_open(&form, bytes, NULL))
        return FIXED_BYTES + data_memory(bytes, limits);
    size_t most = 0;
    for (FormPart part; form_next(&form, &part, &ignored);)
        most = size_max(most, data_memory(part.content, limits));
    return FIXED_BYTES + most;
}
