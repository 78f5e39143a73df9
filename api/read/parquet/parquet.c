#include "api/read/parquet/parquet.h"

#include "api/read/formats.h"
#include "api/read/parquet/column.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

/* Field numbers and enumerations from parquet.thrift. */
enum { FILE_SCHEMA = 2, FILE_GROUPS = 4 };
enum { GROUP_COLUMNS = 1, GROUP_ROWS = 3 };
enum { COLUMN_FILE = 1, COLUMN_DETAILS = 3, COLUMN_ENCRYPTION = 8 };
enum {
    DETAILS_TYPE = 1,
    DETAILS_CODEC = 4,
    DETAILS_SLOTS,
    DETAILS_UNPACKED_SIZE,
    DETAILS_DATA_AT = 9,
    DETAILS_DICTIONARY_AT = 11,
};
enum { LZO = 3 };
static const Codec CODECS[] = {CODEC_NONE,       CODEC_SNAPPY, CODEC_GZIP,     [4] = CODEC_BROTLI,
                               CODEC_LZ4_HADOOP, CODEC_ZSTD,   CODEC_LZ4_BLOCK};

static bool refuse_unsupported(Error *error, const char *fault) {
    return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                "The Parquet file %s. Save it again with the default settings.", fault);
}

/* A file ends in its footer, the size of that, and the word that it starts with. */
static bool read_footer(Bytes data, ThriftStruct *footer, Error *error) {
    size_t tail = sizeof(uint32_t) + strlen(PARQUET_MAGIC);
    if (bytes_finish(data, "PARE"))
        return refuse_unsupported(error, "is encrypted");
    if (data.size < tail || !bytes_finish(data, PARQUET_MAGIC))
        return refuse_parquet(error, "it is cut short");
    size_t size = load_unsigned(bytes_end(data) - tail, sizeof(uint32_t));
    if (size > data.size - tail)
        return refuse_parquet(error, "its footer is longer than the file");
    Cursor cursor = {{bytes_end(data) - tail - size, size}, false};
    *footer = thrift_take(&cursor);
    return !cursor.failed || refuse_parquet(error, "its footer cannot be read");
}

static bool add_or_compare_field(Frame *frame, size_t field, Bytes name, bool first, Error *error) {
    if (first)
        return frame_add_field(frame, name, error);
    return field < frame->names.count && bytes_equal(text_list_bytes(&frame->names, field), name);
}

static bool take_fields(Frame *frame, const TextList *names, const ParquetPart *part,
                        Error *error) {
    bool first = frame->format == NULL, ok = true;
    size_t count = names->count + part->keys.count;
    frame->format = "parquet";
    for (size_t i = 0; ok && i < count; i++)
        ok = add_or_compare_field(frame, i,
                                  i < names->count ? text_list_bytes(names, i)
                                                   : text_list_bytes(&part->keys, i - names->count),
                                  first, error);
    if (first || (ok && count == frame->names.count))
        return ok;
    return FAIL(error, ERROR_DATA, "parts_differ",
                "The file \"%s\" has other columns than those before it. Send the files of one "
                "table.",
                excerpt(part->path).text);
}

/* A column of a row group that is yet to be decoded. */
typedef struct {
    Pages pages;
    size_t slots, rows;
    Chunk *chunk;
} Pending;

typedef struct {
    Frame *frame;
    const ParquetPart *part;
    ParquetSchema schema;
    Buffer pending;
    size_t slots;
    Task *task;
} File;

static bool plan_column(File *file, const ThriftStruct *column, Pending pending) {
    Error *error = &file->task->error;
    ThriftStruct details = thrift_inner(column->at[COLUMN_DETAILS]);
    size_t codec = (size_t)details.at[DETAILS_CODEC].number;
    if (column->at[COLUMN_ENCRYPTION].present)
        return refuse_unsupported(error, "is encrypted");
    if (column->at[COLUMN_FILE].bytes.size > 0)
        return refuse_unsupported(error, "only describes other files");
    if (codec == LZO || codec >= sizeof CODECS / sizeof *CODECS)
        return refuse_unsupported(error, "is packed with LZO or another rare codec");
    size_t at = (size_t)details.at[DETAILS_DATA_AT].number;
    size_t dictionary_at = (size_t)details.at[DETAILS_DICTIONARY_AT].number;
    at = dictionary_at > 0 ? size_min(at, dictionary_at) : at;
    if (at > file->part->data.size)
        return refuse_parquet(error, "a column lies outside the file");
    /* Old writers got the size wrong, so the count of values says where the pages end. */
    pending.pages.cursor.rest = bytes_after(file->part->data, at);
    pending.pages.codec = CODECS[codec];
    pending.slots = (size_t)details.at[DETAILS_SLOTS].number;
    file->slots += pending.slots;
    BUFFER_PUSH(&file->pending, pending);
    return buffer_check(&file->pending, error);
}

static bool plan_group(File *file, const ThriftStruct *group) {
    Error *error = &file->task->error;
    size_t rows = (size_t)group->at[GROUP_ROWS].number, count = file->schema.names.count;
    if (rows == 0)
        return true;
    if ((size_t)group->at[GROUP_COLUMNS].number != count || group->at[GROUP_ROWS].number < 0)
        return refuse_parquet(error, "a row group does not fit the schema");
    Chunk *chunks = frame_add_batch(file->frame, rows, error);
    Cursor columns = thrift_items(group->at[GROUP_COLUMNS]);
    bool ok = chunks != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        const Leaf *leaf = BUFFER_ITEMS(&file->schema.leaves, Leaf) + i;
        ThriftStruct column = thrift_take(&columns);
        Pages pages = {leaf, .frame = file->frame, .unpacked = file->part->unpacked};
        chunks[i].items.type.kind = leaf->type.kind == TYPE_UNREAD ? TYPE_UNREAD : TYPE_NULL;
        ok = leaf->type.kind <= TYPE_UNREAD ||
             plan_column(file, &column, (Pending){pages, .rows = rows, .chunk = &chunks[i]});
    }
    return ok;
}

static bool plan_groups(File *file, ThriftField groups) {
    Cursor cursor = thrift_items(groups);
    bool ok = true;
    while (ok && cursor.rest.size > 0 && !cursor.failed) {
        ThriftStruct group = thrift_take(&cursor);
        ok = plan_group(file, &group);
    }
    return ok;
}

/* The first column that fails gives the error, however many threads there are. */
static bool decode_columns(File *file) {
    Task *task = file->task;
    Pending *pending = BUFFER_ITEMS(&file->pending, Pending);
    size_t count = BUFFER_COUNT(&file->pending, Pending);
    atomic_size_t failed = count;
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(task_threads(task, size_product(file->slots, 4)))
    for (size_t i = 0; i < count; i++) {
        Pending *it = &pending[i];
        Error error;
        bool ok = i > failed ||
                  parquet_read_column(&it->pages, it->slots, it->rows, it->chunk, task, &error);
        buffer_free(&it->pages.room);
#pragma omp critical(parquet_failure)
        if (!ok && i < failed) {
            failed = i;
            task->error = error;
        }
    }
    if (failed < count) {
        size_t leaf =
            (size_t)(pending[failed].pages.leaf - BUFFER_ITEMS(&file->schema.leaves, Leaf));
        error_locate(&task->error, 0, text_list_at(&file->frame->names, leaf), NULL);
    }
    return failed == count && task_check(task);
}

bool parquet_read_part(Frame *frame, const ParquetPart *part, Task *task) {
    Error *error = &task->error;
    File file = {frame, part, .task = task};
    ThriftStruct footer = {0};
    bool ok = read_footer(part->data, &footer, error) &&
              parquet_schema_read(&file.schema, footer.at[FILE_SCHEMA], &frame->limits, error) &&
              take_fields(frame, &file.schema.names, part, error) &&
              plan_groups(&file, footer.at[FILE_GROUPS]) && decode_columns(&file);
    parquet_schema_free(&file.schema);
    buffer_free(&file.pending);
    return ok;
}

bool parquet_read(Frame *frame, Bytes data, Task *task) {
    atomic_size_t unpacked = 0;
    return parquet_read_part(frame, &(ParquetPart){data, .unpacked = &unpacked}, task) &&
           frame_finish(frame, &task->error);
}
