#include "api/read/formats.h"

#include "api/read/text/encoding.h"
#include "api/read/text/unicode.h"

/* Some of these could also start a column's name, so they count only in binary data. */
static const struct {
    const char *start, *name;
} BINARY_FORMATS[] = {
    {"\xD0\xCF\x11\xE0", "an old .xls workbook, or one with a password"},
    {"FEA1", "a Feather file of version 1"},
    {"ORC", "an ORC file"},
    {"Obj\1", "an Avro file"},
    {"\x04\x22\x4D\x18", "packed with lz4"},
    {"\x89HDF", "an HDF5 file"},
    {"SQLite format", "an SQLite database"},
    {"\x80\x04", "a Python pickle"},
    {"\x80\x05", "a Python pickle"},
    {"\x89PNG", "a PNG picture"},
    {"\xFF\xD8\xFF", "a JPEG picture"},
    {"BZh", "packed with bzip2"},
    {"\xFD\x37zXZ", "packed with xz"},
    {"\x28\xB5\x2F\xFD", "packed too many times"},
    {"\x1F\x8B", "packed too many times"},
};

/* Random bytes are one tenth control characters. Text has at most the odd one. */
static bool is_binary(Bytes data) {
    Bytes start = bytes_first(data, 4096);
    uint16_t controls = 0, zeros = 0;
    for (size_t i = 0; i < start.size; i++) {
        unsigned char byte = (unsigned char)start.data[i];
        zeros += byte == 0;
        controls += (byte != 0) & (byte < 0x1A) & ((byte < '\t') | (byte > '\r'));
    }
    return (controls > start.size / 32 || zeros > start.size / 4) && !encoding_evident(data);
}

static const char *other_format(Bytes data) {
    if (bytes_start(data, "%PDF-"))
        return "a PDF document";
    Bytes start = text_trim(bytes_first(data, 256));
    if (text_among(bytes_first(start, strlen("<html")), "<html|<?xml|<!doc"))
        return "a web page or XML";
    if (!is_binary(data))
        return NULL;
    for (size_t i = 0; i < sizeof BINARY_FORMATS / sizeof *BINARY_FORMATS; i++)
        if (bytes_start(data, BINARY_FORMATS[i].start))
            return BINARY_FORMATS[i].name;
    return "in a binary format";
}

static bool has_control_byte(Bytes data) {
    for (size_t i = 0; i < bytes_first(data, 64).size; i++)
        if ((unsigned char)data.data[i] < ' ' && data.data[i] != '\t' && !is_line_end(data.data[i]))
            return true;
    return false;
}

bool is_parquet(Bytes data) {
    return (bytes_start(data, PARQUET_MAGIC) || bytes_start(data, "PARE")) &&
           has_control_byte(data);
}

bool is_arrow(Bytes data) {
    return (bytes_start(data, ARROW_MAGIC) || bytes_start(data, ARROW_MARKER)) &&
           has_control_byte(data);
}

bool may_be_text(Bytes data) {
    return !is_zip(data) && !is_npy(data) && !is_parquet(data) && !is_arrow(data) &&
           !other_format(data);
}

bool refuse_other_formats(Bytes data, Error *error) {
    const char *name = other_format(data);
    return !name || FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                         "The data is %s. Send CSV, JSON, JSON Lines, Parquet, Arrow, .xlsx, .npy, "
                         ".npz or Matrix Market, plain or packed with gzip, zstd or zip.",
                         name);
}
