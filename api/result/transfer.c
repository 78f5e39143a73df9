#include "api/result/transfer.h"

#include <assert.h>

#include "core/base/memory.h"

void transfer_require(Transfer *transfer, const char *name, bool holds) {
    if (!holds && !transfer->damaged)
        transfer->damaged = name;
}

/* `owner` is the name under which a fault is reported; it outlives the call. */
static void *transfer_part(Transfer *transfer, const char *owner, const char *suffix, ItemType type,
                           void *items, size_t count) {
    char name[SECTION_NAME_SIZE] = "";
    assert(strlen(owner) + strlen(suffix) < sizeof name);
    stpcpy(stpcpy(name, owner), suffix);
    if (transfer->writer) {
        if (items)
            container_add(transfer->writer, name, type, items, count);
        return items;
    }
    const Section *section = transfer->damaged ? NULL : container_find(&transfer->container, name);
    if (!section)
        return NULL;
    const void *found =
        section->count == count ? container_items(&transfer->container, section, type) : NULL;
    transfer_require(transfer, owner, found);
    return (void *)found;
}

static uint64_t transfer_size(Transfer *transfer, const char *owner, const char *suffix,
                              uint64_t number) {
    const uint64_t *found = transfer_part(transfer, owner, suffix, TYPE_U64, &number, 1);
    return found ? *found : 0;
}

uint64_t transfer_whole(Transfer *transfer, const char *name, uint64_t number) {
    return transfer_size(transfer, name, "", number);
}

double transfer_real(Transfer *transfer, const char *name, double number) {
    const double *found = transfer_part(transfer, name, "", TYPE_F64, &number, 1);
    return found ? *found : 0;
}

void *transfer_optional(Transfer *transfer, const char *name, ItemType type, void *items,
                        size_t count) {
    return transfer_part(transfer, name, "", type, items, count);
}

void *transfer_array(Transfer *transfer, const char *name, ItemType type, void *items,
                     size_t count) {
    void *found = transfer_optional(transfer, name, type, items, count);
    transfer_require(transfer, name, found || count == 0);
    return found;
}

Bytes transfer_bytes(Transfer *transfer, const char *name, Bytes bytes) {
    if (!transfer->writer) {
        const Section *section = container_find(&transfer->container, name);
        bytes.size = section ? section->count : 0;
    }
    bytes.data = transfer_array(transfer, name, TYPE_U8, (void *)bytes.data, bytes.size);
    return bytes.data ? bytes : bytes_of("");
}

Matrix transfer_matrix(Transfer *transfer, const char *name, Matrix matrix) {
    matrix.rows = transfer_size(transfer, name, ".rows", matrix.rows);
    matrix.cols = transfer_size(transfer, name, ".cols", matrix.cols);
    matrix.values = transfer_array(transfer, name, TYPE_F64, matrix.values,
                                   size_product(matrix.rows, matrix.cols));
    return matrix;
}

/* Each text must end in a zero byte, after the one before it. */
static bool ends_are_sound(Bytes text, const size_t *ends, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (ends[i] <= (i ? ends[i - 1] : 0) || ends[i] > text.size || text.data[ends[i] - 1])
            return false;
    return true;
}

TextList transfer_texts(Transfer *transfer, const char *name, TextList list) {
    size_t count = transfer_size(transfer, name, ".count", list.count);
    Bytes text = transfer_bytes(transfer, name, buffer_bytes(&list.text));
    void *ends = transfer_part(transfer, name, ".ends", TYPE_U64, list.ends.data, count);
    if (transfer->writer)
        return list;
    transfer_require(transfer, name, count == 0 || (ends && ends_are_sound(text, ends, count)));
    return (TextList){.count = count,
                      .text = {.data = (char *)text.data, .size = text.size},
                      .ends = {.data = ends, .size = count * sizeof(size_t)}};
}

void transfer_require_below(Transfer *transfer, const char *name, const void *array, size_t count,
                            uint32_t shift, size_t bound) {
    const uint32_t *indices = array;
    if (!transfer_has_read(transfer) || !indices || count == 0)
        return;
    uint32_t largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = indices[i] + shift > largest ? indices[i] + shift : largest;
    transfer_require(transfer, name, largest < bound + shift);
}
