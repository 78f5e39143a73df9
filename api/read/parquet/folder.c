#include "api/read/parquet/folder.h"

#include <ctype.h>

#include "api/read/parquet/parquet.h"
#include "api/read/wrappers/zip.h"
#include "core/base/memory.h"

typedef struct {
    Frame *frame;
    zip_t *zip;
    size_t unzipped;
    atomic_size_t unpacked;
    Task *task;
} Folder;

/* Hive writes awkward bytes as in a URL, and has a name for null. */
static bool add_unescaped(TextList *list, Bytes text, Error *error) {
    Buffer plain = {0};
    for (size_t i = 0; i < text.size && !bytes_are(text, "__HIVE_DEFAULT_PARTITION__"); i++) {
        const unsigned char *at = (const unsigned char *)text.data + i;
        bool escape = *at == '%' && i + 2 < text.size && isxdigit(at[1]) && isxdigit(at[2]);
        buffer_add_byte(&plain, escape ? (char)strtol((char[]){at[1], at[2], 0}, NULL, 16) : *at);
        i += escape ? 2 : 0;
    }
    bool ok = buffer_check(&plain, error) && text_list_add(list, buffer_bytes(&plain), error);
    buffer_free(&plain);
    return ok;
}

static bool read_keys(Bytes path, TextList *keys, TextList *values, Error *error) {
    for (const char *slash; (slash = bytes_find(path, "/"));
         path = bytes_between(slash + 1, bytes_end(path))) {
        const char *sign = bytes_find(bytes_between(path.data, slash), "=");
        if (sign && !(add_unescaped(keys, bytes_between(path.data, sign), error) &&
                      add_unescaped(values, bytes_between(sign + 1, slash), error)))
            return false;
    }
    return true;
}

static bool fill_chunk(Frame *frame, Chunk *chunk, size_t rows, Bytes value, Error *error) {
    Bytes *text;
    char *copy;
    uint32_t *codes;
    if (!FRAME_NEW(text, 1, frame, error) || !FRAME_NEW(copy, value.size, frame, error) ||
        !FRAME_NEW(codes, rows, frame, error))
        return false;
    *text = (Bytes){memcpy(copy, value.data, value.size), value.size};
    chunk->items = (Items){TEXT_TYPE, text, memset(codes, 0, rows * sizeof *codes)};
    return frame_check_texts(frame, &chunk->items, rows, 1, error);
}

static bool fill_keys(Frame *frame, size_t first_batch, const TextList *values, Error *error) {
    bool ok = true;
    for (size_t i = first_batch; i < frame_batch_count(frame); i++) {
        const FrameBatch *batch = frame_batch(frame, i);
        Chunk *chunks = batch->chunks + frame->names.count - values->count;
        for (size_t key = 0; ok && key < values->count; key++)
            ok = fill_chunk(frame, &chunks[key], batch->rows, text_list_bytes(values, key), error);
    }
    return ok;
}

static void release_buffer(void *buffer) {
    buffer_free(buffer);
}

static bool read_file(Folder *folder, size_t index) {
    Frame *frame = folder->frame;
    Error *error = &folder->task->error;
    Buffer *file = frame_adopt(frame, sizeof *file, release_buffer, error);
    if (!file ||
        !zip_unpack_file(folder->zip, index, file, &folder->unzipped, &frame->limits, folder->task))
        return false;
    ParquetPart part = {buffer_bytes(file), zip_path(folder->zip, index),
                        .unpacked = &folder->unpacked};
    TextList values = {0};
    size_t first_batch = frame_batch_count(frame);
    bool ok = read_keys(part.path, &part.keys, &values, error) &&
              parquet_read_part(frame, &part, folder->task) &&
              fill_keys(frame, first_batch, &values, error);
    text_list_free(&part.keys);
    text_list_free(&values);
    return ok;
}

static int compare_paths(const void *left, const void *right, void *zip) {
    return strverscmp(zip_path(zip, *(const size_t *)left).data,
                      zip_path(zip, *(const size_t *)right).data);
}

bool parquet_read_folder(Frame *frame, Bytes zipped, Task *task) {
    Folder folder = {frame, zip_open_bytes(zipped), .task = task};
    if (!folder.zip)
        return FAIL_MEMORY(&task->error);
    size_t count = zip_file_count(folder.zip), *order;
    bool ok = NEW(order, count, &task->error);
    for (size_t i = 0; ok && i < count; i++)
        order[i] = i;
    if (ok)
        qsort_r(order, count, sizeof *order, compare_paths, folder.zip);
    for (size_t i = 0; ok && i < count; i++)
        ok = zip_path(folder.zip, order[i]).size == 0 || read_file(&folder, order[i]);
    free(order);
    zip_discard(folder.zip);
    return ok && frame_finish(frame, &task->error);
}
