/* Many short texts in one block of memory. */
#pragma once

#include "core/base/bytes.h"

/* Starts zeroed. */
typedef struct {
    size_t count;
    Buffer text, ends;
} TextList;

bool text_list_add(TextList *list, Bytes text, Error *error);
bool text_list_add_all(TextList *list, const TextList *more, Error *error);
void text_list_free(TextList *list);

/* The text ends in a zero byte, which `size` does not count. Adding to the list may move it. */
Bytes text_list_bytes(const TextList *list, size_t index);

static inline const char *text_list_at(const TextList *list, size_t index) {
    return text_list_bytes(list, index).data;
}
