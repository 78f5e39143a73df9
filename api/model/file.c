/* A model file is a container of a model's sections. */
#include "api/model/sections.h"

/* The container's own: its name, its version, and four bytes of zeros. */
enum { HEADER_BYTES = 16, HEADER_ZEROS_AT = 12, ALIGNMENT = 8 };

bool saved_model_write(Sink *sink, const SavedModel *saved, Error *error) {
    ContainerWriter writer;
    container_begin(&writer, sink);
    bool ok = model_sections_write(&writer, saved, error);
    return container_end(&writer, error) && ok;
}

bool result_model_write(Sink *sink, const Result *result, Task *task) {
    SavedModel saved;
    bool ok = saved_model_of(&saved, result, task) && saved_model_write(sink, &saved, &task->error);
    saved_model_free(&saved);
    return ok;
}

bool is_model_file(Bytes bytes) {
    return bytes_start(bytes, "KITHDATA");
}

/* The sections follow each other with only zeros between them, so that each byte of the file is
 * under some check, and is checked once. */
static bool is_whole(const Container *container) {
    const char *bytes = container->bytes.data;
    size_t at = HEADER_ZEROS_AT, end = (size_t)((const char *)container->sections - bytes);
    for (const Section *section = container->sections;; section++) {
        for (; at < HEADER_BYTES || at % ALIGNMENT != 0; at++)
            if (bytes[at] != 0)
                return false;
        if (section == container->sections + container->count)
            return at == end;
        if (section->offset != at || section->type < TYPE_U8 || section->type > TYPE_F64 ||
            !container_items(container, section, (ItemType)section->type))
            return false;
        at += section->count * item_size((ItemType)section->type);
    }
}

bool saved_model_open(SavedModel *saved, Bytes bytes, Task *task) {
    Error *error = &task->error;
    Container container;
    *saved = (SavedModel){0};
    if (!is_model_file(bytes))
        return FAIL(error, ERROR_DATA, "invalid_model",
                    "This is not a model file. `kith fit --model FILE` and GET /v2/jobs/ID/model "
                    "make one. With curl, send it with --data-binary.");
    if (!container_open(&container, bytes, error) || !is_whole(&container))
        return FAIL(error, ERROR_DATA, "invalid_model",
                    "The model file is damaged or cut short. Save it again; with curl, send it "
                    "with --data-binary.");
    return model_sections_read(&container, saved, error);
}
