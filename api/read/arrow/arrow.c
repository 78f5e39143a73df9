#include "api/read/arrow/arrow.h"

#include "api/read/arrow/flatten.h"
#include "api/read/arrow/messages.h"
#include "api/read/arrow/schema.h"
#include "api/read/frame/codecs.h"
#include "core/base/memory.h"

/* Slots and sizes from Arrow's Message.fbs. A node and a buffer are each a pair of integers. */
enum { BATCH_LENGTH, BATCH_NODES, BATCH_BUFFERS, BATCH_COMPRESSION, BATCH_HEAP_COUNTS };
enum { DICTIONARY_ID, DICTIONARY_BATCH, DICTIONARY_IS_DELTA };
enum { INTEGER_SIZE = 8, PAIR_SIZE = 16 };

static size_t integer_in(FlatVector vector, size_t index) {
    return load_unsigned(vector.items + index * INTEGER_SIZE, INTEGER_SIZE);
}

/* A packed buffer starts with its unpacked size, which is -1 if packing was not worth it. */
typedef struct {
    Bytes stored;
    bool packed;
    size_t size;
    char *room;
} StoredBuffer;

static bool find_buffer(FlatTable batch, Bytes body, size_t index, StoredBuffer *buffer) {
    FlatVector places = flat_vector(batch, BATCH_BUFFERS, PAIR_SIZE);
    size_t at = integer_in(places, 2 * index), size = integer_in(places, 2 * index + 1);
    if (at > body.size || size > body.size - at)
        return false;
    *buffer = (StoredBuffer){.stored = {body.data + at, size}, .size = size};
    if (size == 0 || !flat_table(batch, BATCH_COMPRESSION).at)
        return true;
    if (size < INTEGER_SIZE)
        return false;
    size_t claimed = load_unsigned(body.data + at, INTEGER_SIZE);
    buffer->stored = bytes_after(buffer->stored, INTEGER_SIZE);
    buffer->packed = claimed != SIZE_MAX;
    buffer->size = buffer->packed ? claimed : buffer->stored.size;
    return true;
}

/* What is left of one batch while its arrays are dealt out to the fields. */
typedef struct {
    Frame *frame;
    Task *task;
    FlatVector nodes, heap_counts;
    StoredBuffer *buffers;
    size_t buffer_count, next_node, next_heap_count, next_buffer;
} Dealing;

static bool unpack_buffers(Dealing *dealing, FlatTable batch, Bytes body) {
    Error *error = &dealing->task->error;
    size_t bytes = 0;
    for (size_t i = 0; i < dealing->buffer_count; i++) {
        StoredBuffer *buffer = &dealing->buffers[i];
        if (!find_buffer(batch, body, i, buffer))
            return refuse_arrow(error, "a buffer lies outside its message");
        if (buffer->packed && !FRAME_NEW(buffer->room, buffer->size, dealing->frame, error))
            return false;
        bytes += buffer->packed ? buffer->size : 0;
    }
    bool zstd = flat_integer(flat_table(batch, BATCH_COMPRESSION), 0, 1, 0) != 0;
    atomic_bool sound = true;
#pragma omp parallel for schedule(dynamic) num_threads(task_threads(dealing->task, bytes))
    for (size_t i = 0; i < dealing->buffer_count; i++) {
        const StoredBuffer *buffer = &dealing->buffers[i];
        if (buffer->packed && !task_canceled(dealing->task) &&
            !codec_unpack(zstd ? CODEC_ZSTD : CODEC_LZ4_FRAME, buffer->stored, buffer->room,
                          buffer->size))
            sound = false;
    }
    return task_check(dealing->task) && (sound || refuse_arrow(error, "a buffer does not unpack"));
}

static void deal_buffers(Dealing *dealing, Bytes *buffers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const StoredBuffer *buffer = &dealing->buffers[dealing->next_buffer++];
        buffers[i] = buffer->packed ? (Bytes){buffer->room, buffer->size} : buffer->stored;
    }
}

static bool deal_array(Dealing *dealing, ArrowField *field) {
    Error *error = &dealing->task->error;
    size_t spare = dealing->buffer_count - dealing->next_buffer;
    if (field->layout == LAYOUT_VIEWS && dealing->next_heap_count < dealing->heap_counts.count)
        field->heap_count = integer_in(dealing->heap_counts, dealing->next_heap_count++);
    if (dealing->next_node == dealing->nodes.count || field->buffer_count > spare ||
        field->heap_count > spare - field->buffer_count)
        return refuse_arrow(error, "a batch does not fit its schema");
    field->length = integer_in(dealing->nodes, 2 * dealing->next_node);
    field->has_nulls = integer_in(dealing->nodes, 2 * dealing->next_node++ + 1) != 0;
    if (field->heap_count > 0 && !FRAME_NEW(field->heaps, field->heap_count, dealing->frame, error))
        return false;
    deal_buffers(dealing, field->buffers, field->buffer_count);
    deal_buffers(dealing, field->heaps, field->heap_count);
    for (size_t i = 0; i < field->child_count; i++)
        if (!deal_array(dealing, &field->children[i]))
            return false;
    return true;
}

static bool read_arrays(Frame *frame, FlatTable batch, Bytes body, ArrowField *fields, size_t count,
                        Task *task) {
    Dealing dealing = {.frame = frame,
                       .task = task,
                       .nodes = flat_vector(batch, BATCH_NODES, PAIR_SIZE),
                       .heap_counts = flat_vector(batch, BATCH_HEAP_COUNTS, INTEGER_SIZE),
                       .buffer_count = flat_vector(batch, BATCH_BUFFERS, PAIR_SIZE).count};
    bool ok = NEW(dealing.buffers, dealing.buffer_count, &task->error) &&
              unpack_buffers(&dealing, batch, body);
    for (size_t i = 0; ok && i < count; i++)
        ok = deal_array(&dealing, &fields[i]);
    free(dealing.buffers);
    return ok;
}

/* Several fields may share a dictionary. The search counts against the limit, as its time does. */
static bool read_dictionary(Frame *frame, const Message *message, ArrowField *field, Task *task) {
    bool ok = frame_count(frame, 1, &task->error);
    if (ok && field->dictionary &&
        field->dictionary_id == flat_integer(message->header, DICTIONARY_ID, 8, 0))
        return read_arrays(frame, flat_table(message->header, DICTIONARY_BATCH), message->body,
                           field->dictionary, 1, task);
    field = field->dictionary ? field->dictionary : field;
    for (size_t i = 0; ok && i < field->child_count; i++)
        ok = read_dictionary(frame, message, &field->children[i], task);
    return ok;
}

static bool read_message(Frame *frame, const Message *message, ArrowField *root, Task *task) {
    if (message->kind == MESSAGE_BATCH) {
        root->length = (size_t)flat_integer(message->header, BATCH_LENGTH, 8, 0);
        return read_arrays(frame, message->header, message->body, root->children, root->child_count,
                           task) &&
               arrow_add_batch(frame, root, &task->error);
    }
    if (message->kind != MESSAGE_DICTIONARY)
        return refuse_arrow(&task->error, "a message is neither rows nor a dictionary");
    if (flat_integer(message->header, DICTIONARY_IS_DELTA, 1, 0))
        return FAIL(&task->error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The Arrow data extends its dictionaries as it goes. Write it without "
                    "dictionary deltas.");
    return read_dictionary(frame, message, root, task);
}

static bool check_messages(const Messages *messages, Error *error) {
    return !messages->damaged || refuse_arrow(error, "it is cut short, or its headers are flawed");
}

bool arrow_read(Frame *frame, Bytes data, Task *task) {
    Error *error = &task->error;
    frame->format = "arrow";
    Messages messages;
    ArrowField root;
    messages_open(&messages, data);
    bool ok = check_messages(&messages, error) &&
              arrow_read_schema(frame, messages.schema, &root, error) &&
              arrow_add_fields(frame, &root, error);
    for (Message message; ok && messages_next(&messages, &message);)
        ok = read_message(frame, &message, &root, task);
    return ok && check_messages(&messages, error) && frame_finish(frame, error);
}
