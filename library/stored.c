/* A result with its job's document, as bytes that a later process can load. */
#include "api/result/transfer.h"
#include "library/handles.h"

/* The texts of a result. One that is NULL is stored empty. */
static const struct {
    const char *section;
    size_t offset;
} TEXT_FIELDS[] = {
    {"name", offsetof(kith_result, name)},
    {"user_names", offsetof(kith_result, user_names)},
    {"params", offsetof(kith_result, texts.params)},
    {"given", offsetof(kith_result, texts.given)},
    {"input", offsetof(kith_result, texts.input)},
    {"summary", offsetof(kith_result, texts.summary)},
    {"warnings", offsetof(kith_result, texts.warnings)},
};

enum { TEXT_COUNT = sizeof TEXT_FIELDS / sizeof *TEXT_FIELDS };

static char **text_field(kith_result *result, size_t index) {
    return (char **)((char *)result + TEXT_FIELDS[index].offset);
}

/* `inner` is the stored form of the daemon's results. */
static void transfer_job(Transfer *transfer, kith_result *result, Bytes *inner,
                         Bytes texts[TEXT_COUNT]) {
    *inner = transfer_bytes(transfer, "result", *inner);
    WHOLE("started_ms", result->started_ms);
    WHOLE("finished_ms", result->finished_ms);
    for (size_t i = 0; i < TEXT_COUNT; i++) {
        const char *text = *text_field(result, i);
        texts[i] = transfer_bytes(transfer, TEXT_FIELDS[i].section, bytes_of(text ? text : ""));
    }
}

static bool write_container(Sink *sink, const kith_result *result, Bytes inner, Error *error) {
    kith_result copy = *result; /* a transfer assigns to what it moves */
    Bytes texts[TEXT_COUNT];
    ContainerWriter writer;
    container_begin(&writer, sink);
    transfer_job(&(Transfer){.writer = &writer}, &copy, &inner, texts);
    return container_end(&writer, error);
}

bool stored_write(Sink *sink, const kith_result *result, Error *error) {
    Sink memory;
    Buffer inner;
    sink_open_memory(&memory, &inner);
    bool ok = result_write(&memory, &result->result, error) && sink_finish(&memory, error) &&
              write_container(sink, result, buffer_bytes(&inner), error);
    buffer_free(&inner);
    return ok;
}

static bool copy_texts(kith_result *result, const Bytes texts[TEXT_COUNT], Error *error) {
    for (size_t i = 0; i < TEXT_COUNT; i++)
        if (texts[i].size > 0 && !(*text_field(result, i) = strndup(texts[i].data, texts[i].size)))
            return FAIL_MEMORY(error);
    return true;
}

static bool open_stored(kith_call *call, void *context) {
    kith_result *result = context;
    Error *error = &call->task.error;
    Transfer transfer = {0};
    Bytes inner = {0}, texts[TEXT_COUNT];
    if (!buffer_check(&result->stored, error) ||
        !container_open(&transfer.container, buffer_bytes(&result->stored), error))
        return false;
    transfer_job(&transfer, result, &inner, texts);
    return (!transfer.damaged || FAIL_DAMAGED(error, transfer.damaged)) &&
           copy_texts(result, texts, error) &&
           result_open(&result->result, inner, RESULT_WHOLE, error);
}

kith_result *kith_result_load(kith_call *call, const void *bytes, size_t size) {
    kith_result *result;
    if (!NEW_ZEROED(result, 1, &call->task.error))
        return NULL;
    buffer_add(&result->stored, (Bytes){bytes, size});
    if (call_run(call, open_stored, result))
        return result;
    kith_result_free(result);
    return NULL;
}
