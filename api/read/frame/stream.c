#include "api/read/frame/stream.h"

#include "api/read/arrow/flatten.h"
#include "api/read/text/unicode.h"

/* The frame is in its owner's memory already. Limits apply when it is read as a table. */
static const Limits NO_LIMITS = {.bytes = PTRDIFF_MAX, .rows = INT32_MAX, .columns = INT32_MAX};

static bool take_schema(Frame *frame, ArrowField *field, const struct ArrowSchema *schema,
                        size_t depth, Error *error) {
    if (depth > ARROW_DEPTH_MAX)
        return refuse_arrow_depth(error);
    field->name = bytes_of(schema->name ? schema->name : "");
    arrow_set_format(field, schema->format);
    field->child_count = (size_t)schema->n_children;
    bool ok = (field->children = arrow_new_fields(frame, field->child_count, error)) != NULL;
    for (size_t i = 0; ok && i < field->child_count; i++)
        ok = take_schema(frame, &field->children[i], schema->children[i], depth + 1, error);
    if (!ok || !schema->dictionary)
        return ok;
    field->dictionary = arrow_new_fields(frame, 1, error);
    return field->dictionary &&
           take_schema(frame, field->dictionary, schema->dictionary, depth + 1, error);
}

/* The interface gives no sizes, so a buffer that is there is trusted to be long enough. */
static Bytes buffer_at(const struct ArrowArray *array, size_t index) {
    return (Bytes){array->buffers[index], array->buffers[index] ? PTRDIFF_MAX : 0};
}

/* The heaps stand between the views and a last buffer with their sizes. */
static bool take_heaps(Frame *frame, ArrowField *field, const struct ArrowArray *array,
                       Error *error) {
    field->heap_count = array->n_buffers > 3 ? (size_t)array->n_buffers - 3 : 0;
    if (!FRAME_NEW(field->heaps, field->heap_count, frame, error))
        return false;
    for (size_t i = 0; i < field->heap_count; i++)
        field->heaps[i] = buffer_at(array, 2 + i);
    return true;
}

static bool take_array(Frame *frame, ArrowField *field, const struct ArrowArray *array,
                       Error *error) {
    if (field->layout <= LAYOUT_UNREAD && !field->dictionary) {
        field->length = (size_t)array->length;
        return true;
    }
    if (array->length < 0 || array->offset < 0 || array->n_buffers < (int64_t)field->buffer_count ||
        array->n_children != (int64_t)field->child_count ||
        !array->dictionary != !field->dictionary)
        return refuse_arrow(error, "an array does not fit its schema");
    field->length = (size_t)array->length;
    field->offset = (size_t)array->offset;
    for (size_t i = 0; i < field->buffer_count; i++)
        field->buffers[i] = buffer_at(array, i);
    field->has_nulls = array->null_count != 0 && field->buffers[0].data;
    bool ok = field->layout != LAYOUT_VIEWS || take_heaps(frame, field, array, error);
    for (size_t i = 0; ok && i < field->child_count; i++)
        ok = take_array(frame, &field->children[i], array->children[i], error);
    return ok &&
           (!field->dictionary || take_array(frame, field->dictionary, array->dictionary, error));
}

static bool check_status(struct ArrowArrayStream *stream, int status, Error *error) {
    if (status == 0)
        return true;
    const char *told = stream->get_last_error(stream);
    Bytes cause = bytes_first(bytes_of(told ? told : "no cause was given"), ERROR_DETAIL_SIZE / 2);
    return FAIL(error, ERROR_DATA, "invalid_arrow",
                "The data frame did not hand over its rows: %.*s", (int)utf8_valid_size(cause),
                cause.data);
}

static void release_array(void *object) {
    struct ArrowArray *array = object;
    if (array->release)
        array->release(array);
}

static bool take_batches(Frame *frame, ArrowField *root, struct ArrowArrayStream *stream,
                         Error *error) {
    for (;;) {
        struct ArrowArray *array = frame_adopt(frame, sizeof *array, release_array, error);
        if (!array || !check_status(stream, stream->get_next(stream, array), error))
            return false;
        if (!array->release)
            return true;
        if (!take_array(frame, root, array, error) || !arrow_add_batch(frame, root, error))
            return false;
    }
}

bool frame_from_stream(Frame *frame, struct ArrowArrayStream *stream, Error *error) {
    frame_init(frame, &NO_LIMITS);
    frame->format = "arrow";
    if (!stream->release)
        return FAIL(error, ERROR_DATA, "invalid_arrow", "The Arrow stream has been read already.");
    struct ArrowSchema schema = {0};
    ArrowField root = {0};
    bool ok = check_status(stream, stream->get_schema(stream, &schema), error) &&
              take_schema(frame, &root, &schema, 0, error) &&
              arrow_add_fields(frame, &root, error) && take_batches(frame, &root, stream, error) &&
              frame_finish(frame, error);
    if (schema.release)
        schema.release(&schema);
    if (!ok)
        frame_free(frame);
    stream->release(stream);
    return ok;
}
