#include "api/read/npy.h"

#include <endian.h>
#include <float.h>
#include <math.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"
#include "core/base/vectorized.h"

enum { MOST_AXES = 32, VERSION_AT = 6, LENGTH_AT = 8 };

typedef struct {
    char kind; /* 'f', 'i', 'u' or 'b' */
    size_t item_size;
    bool big_endian, fortran;
    size_t axes, shape[MOST_AXES];
    Bytes values;
} Header;

typedef struct {
    Header header;
    size_t row_stride;
    size_t offsets[]; /* of each column from the start of its row, in bytes */
} Array;

static bool refuse_damaged(Error *error, const char *fault) {
    return FAIL(error, ERROR_SYNTAX, "invalid_npy",
                "The .npy file is damaged: %s. Send it whole, with curl's --data-binary.", fault);
}

static inline uint64_t load_bits(const char *at, size_t size, bool big_endian) {
    uint64_t bits = 0;
    memcpy(&bits, at, size);
    return big_endian ? be64toh(bits) >> (64 - 8 * size) : le64toh(bits);
}

/* The header is a Python dictionary. This is what follows a key's colon, or nothing. */
static Bytes find_value(Bytes dictionary, const char *key) {
    const char *at = bytes_find(dictionary, key);
    at = at ? bytes_find(bytes_between(at, bytes_end(dictionary)), ":") : NULL;
    return at ? text_trim(bytes_between(at + 1, bytes_end(dictionary))) : bytes_of("");
}

static bool read_type(Header *header, Bytes type, Error *error) {
    if (type.size < strlen("'<f8'"))
        return refuse_damaged(error, "its header names no type");
    if (!bytes_hold(bytes_of("<>|="), type.data[1]) || is_digit(type.data[4]) ||
        !text_among((Bytes){type.data + 2, 2}, "f2|f4|f8|i1|i2|i4|i8|u1|u2|u4|u8|b1") ||
        type.data[2] < 'a')
        return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The .npy file does not hold plain real numbers, but objects, text, records or "
                    "the like. Save array.astype(float), or send CSV.");
    header->big_endian = type.data[1] == '>';
    header->kind = type.data[2];
    header->item_size = (size_t)(type.data[3] - '0');
    return true;
}

static bool read_shape(Header *header, Bytes shape) {
    const char *end = bytes_find(shape, ")");
    if (!bytes_start(shape, "(") || !end)
        return false;
    for (const char *at = shape.data + 1, *comma; at < end; at = comma + 1) {
        comma = bytes_find(bytes_between(at, end), ",");
        comma = comma ? comma : end;
        Bytes length = text_trim(bytes_between(at, comma));
        length.size -= bytes_finish(length, "L"); /* as Python 2 wrote it */
        if (length.size &&
            (header->axes == MOST_AXES || !text_to_count(length, &header->shape[header->axes++])))
            return false;
    }
    return true;
}

static bool read_header(Header *header, Bytes data, Error *error) {
    *header = (Header){.shape = {1}};
    if (data.size < LENGTH_AT + sizeof(uint32_t))
        return refuse_damaged(error, "it ends in its header");
    size_t length_size = data.data[VERSION_AT] == 1 ? sizeof(uint16_t) : sizeof(uint32_t);
    size_t length = load_bits(data.data + LENGTH_AT, length_size, false);
    data = bytes_after(data, LENGTH_AT + length_size);
    if (length > data.size)
        return refuse_damaged(error, "it ends in its header");
    Bytes dictionary = bytes_first(data, length);
    header->values = bytes_after(data, length);
    header->fortran = bytes_start(find_value(dictionary, "fortran_order"), "True");
    return read_type(header, find_value(dictionary, "descr"), error) &&
           (read_shape(header, find_value(dictionary, "shape")) ||
            refuse_damaged(error, "its header gives no shape"));
}

bool npy_items(Bytes data, Items *items, size_t *count, Error *error) {
    Header header;
    if (!read_header(&header, data, error))
        return false;
    if (header.big_endian)
        return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The array is big-endian. Save it in the usual byte order.");
    TypeKind kind = header.kind == 'f'   ? TYPE_FLOAT
                    : header.kind == 'i' ? TYPE_SIGNED
                                         : TYPE_UNSIGNED;
    *items = (Items){{kind, header.item_size, 0}, header.values.data, NULL};
    *count = header.values.size / header.item_size;
    return true;
}

static inline double from_bits(uint64_t bits, char kind, size_t size) {
    union {
        uint64_t bits;
        double value;
    } wide = {bits};
    union {
        uint32_t bits;
        float value;
    } narrow = {(uint32_t)bits};
    size_t spare = 64 - 8 * size;
    if (kind == 'f')
        return size == 8 ? wide.value : size == 4 ? narrow.value : number_from_half((uint16_t)bits);
    return kind == 'i' ? (double)((int64_t)(bits << spare) >> spare) : (double)bits;
}

/* Inlined once for each size, which turns the copies into single loads. */
__attribute__((always_inline)) static inline void
read_row(const Array *array, const char *row, size_t width, size_t size, double *numbers) {
    char kind = array->header.kind;
    bool big_endian = array->header.big_endian;
    for (size_t i = 0; i < width; i++)
        numbers[i] = from_bits(load_bits(row + array->offsets[i], size, big_endian), kind, size);
}

static bool visit_part(const Source *source, Part part, Visit *visit) {
    const Array *array = source->state;
    size_t size = array->header.item_size;
    for (size_t i = 0; i < part.rows; i++) {
        const char *row = array->header.values.data + visit->row.index * array->row_stride;
        if (size == 8)
            read_row(array, row, source->width, 8, visit->row.numbers);
        else if (size == 4)
            read_row(array, row, source->width, 4, visit->row.numbers);
        else if (size == 2)
            read_row(array, row, source->width, 2, visit->row.numbers);
        else
            read_row(array, row, source->width, 1, visit->row.numbers);
        if (!visit_row(visit))
            return false;
    }
    return true;
}

/* Columns count through the later axes with the last one fastest, however the array is stored. */
static size_t column_offset(const Header *header, size_t column) {
    if (!header->fortran)
        return column * header->item_size;
    size_t offset = 0;
    for (size_t axis = header->axes; axis-- > 1; column /= header->shape[axis])
        offset = offset * header->shape[axis] + column % header->shape[axis];
    return offset * header->shape[0] * header->item_size;
}

bool npy_open(Source *source, Bytes data) {
    Error *error = &source->task->error;
    Header header;
    if (!read_header(&header, data, error))
        return false;
    if (source->options->npy_cells.data)
        header.values = source->options->npy_cells;
    size_t rows = header.shape[0], width = 1;
    for (size_t axis = 1; axis < header.axes; axis++)
        width = size_product(width, header.shape[axis]);
    if (!limit_rows(source->limits, rows, error) || !limit_columns(source->limits, width, error))
        return false;
    size_t row_size = size_product(width, header.item_size);
    if (size_product(rows, row_size) != header.values.size)
        return refuse_damaged(error, "its size does not match the shape in its header");
    Array *array = allocate(1, sizeof *array + width * sizeof *array->offsets, error);
    if (!array)
        return false;
    *array = (Array){header, header.fortran ? header.item_size : row_size};
    for (size_t column = 0; column < width; column++)
        array->offsets[column] = column_offset(&header, column);

    source->state = array;
    source->free_state = free;
    source->visit_part = visit_part;
    source->detected.format = "npy";
    source->binary = true;
    source->single = header.kind == 'f' && header.item_size < sizeof(double);
    source->size = header.values.size;
    source->width = width;
    return width == 0 || source_add_rows(source, rows, row_size);
}

enum { BLOCK_CELLS = 1 << 16 };

VECTORIZED static bool are_finite(const Dataset *cells, size_t first, size_t end) {
    const float *singles = cells->singles;
    const double *values = cells->values;
    int others = 0;
    if (singles)
        for (size_t i = first; i < end; i++)
            others |= !(fabsf(singles[i]) <= FLT_MAX);
    else
        for (size_t i = first; i < end; i++)
            others |= !(fabs(values[i]) <= DBL_MAX);
    return !others;
}

static bool is_native_float(const Header *header) {
    return header->kind == 'f' && header->item_size >= sizeof(float) &&
           header->big_endian == (BYTE_ORDER == BIG_ENDIAN);
}

VECTORIZED static void convert_cells(const Header *header, size_t first, size_t end,
                                     Dataset *cells) {
    size_t size = header->item_size;
    const char *from = header->values.data;
    float *singles = cells->singles;
    if (is_native_float(header))
        memcpy((singles ? (char *)singles : (char *)cells->values) + first * size,
               from + first * size, (end - first) * size);
    else if (size == 1 && header->kind != 'i')
        for (size_t i = first; i < end; i++)
            singles[i] = (uint8_t)from[i];
    else
        for (size_t i = first; i < end; i++)
            singles[i] = (float)from_bits(load_bits(from + i * size, size, header->big_endian),
                                          header->kind, size);
}

bool npy_take_cells(const Source *source, bool may_borrow, Dataset *cells) {
    *cells = (Dataset){0};
    if (source->visit_part != visit_part || source->rows == 0 || source->width == 0)
        return true;
    const Header *header = &((const Array *)source->state)->header;
    size_t size = header->item_size, count = source->rows * source->width;
    if (header->fortran || !(is_native_float(header) || size < sizeof(float)))
        return true;
    Task *task = source->task;
    bool borrowed =
        may_borrow && is_native_float(header) && (uintptr_t)header->values.data % size == 0;
    void *values = borrowed ? (void *)header->values.data
                            : allocate(count, size_max(size, sizeof(float)), &task->error);
    if (!values)
        return false;
    *cells = (Dataset){source->rows, source->width, .borrowed = borrowed};
    if (size == sizeof(double))
        cells->values = values;
    else
        cells->singles = values;
    atomic_bool finite = true;
#pragma omp parallel for num_threads(task_threads(task, count / 8))
    for (size_t first = 0; first < count; first += BLOCK_CELLS) {
        size_t end = size_min(first + BLOCK_CELLS, count);
        if (!finite || task_canceled(task))
            continue;
        if (!borrowed)
            convert_cells(header, first, end, cells);
        if (!are_finite(cells, first, end))
            finite = false;
    }
    if (!finite || task_canceled(task))
        dataset_free(cells);
    return task_check(task);
}
