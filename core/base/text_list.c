#include "core/base/text_list.h"

bool text_list_add(TextList *list, Bytes text, Error *error) {
    buffer_add(&list->text, text);
    buffer_add_byte(&list->text, '\0');
    BUFFER_PUSH(&list->ends, list->text.size);
    if (!buffer_check(&list->text, error) || !buffer_check(&list->ends, error))
        return false;
    list->count++;
    return true;
}

bool text_list_add_all(TextList *list, const TextList *more, Error *error) {
    for (size_t i = 0; i < more->count; i++)
        if (!text_list_add(list, text_list_bytes(more, i), error))
            return false;
    return true;
}

void text_list_free(TextList *list) {
    buffer_free(&list->text);
    buffer_free(&list->ends);
    list->count = 0;
}

Bytes text_list_bytes(const TextList *list, size_t index) {
    const size_t *ends = BUFFER_ITEMS(&list->ends, size_t);
    size_t start = index ? ends[index - 1] : 0;
    return (Bytes){list->text.data + start, ends[index] - start - 1};
}
