#include "core/base/dictionary.h"

#include "core/base/memory.h"
#include "core/base/random.h"

enum { FIRST_SLOTS = 16 };

static uint64_t hash_text(Bytes text, uint64_t hash) {
    uint64_t word;
    for (; text.size >= sizeof word; text = bytes_after(text, sizeof word)) {
        memcpy(&word, text.data, sizeof word);
        hash = mix_bits(hash ^ word);
    }
    word = text.size;
    for (size_t i = 0; i < text.size; i++)
        word = word << 8 | (unsigned char)text.data[i];
    return mix_bits(hash ^ word);
}

/* The slots' address seeds the hash, so that nobody can prepare texts that all collide. */
static uint32_t *find_slot(const Dictionary *dictionary, Bytes text) {
    size_t mask = dictionary->slot_count - 1;
    for (size_t at = hash_text(text, (uintptr_t)dictionary->slots);; at++) {
        uint32_t *slot = &dictionary->slots[at & mask];
        if (!*slot || bytes_equal(text_list_bytes(&dictionary->texts, *slot - 1), text))
            return slot;
    }
}

static bool grow(Dictionary *dictionary, Error *error) {
    size_t count = size_max(2 * dictionary->slot_count, FIRST_SLOTS);
    uint32_t *slots;
    if (count > UINT32_MAX)
        return FAIL_MEMORY(error);
    if (!NEW_ZEROED(slots, count, error))
        return false;
    free(dictionary->slots);
    dictionary->slots = slots;
    dictionary->slot_count = count;
    for (size_t i = 0; i < dictionary->texts.count; i++)
        *find_slot(dictionary, text_list_bytes(&dictionary->texts, i)) = (uint32_t)i + 1;
    return true;
}

size_t dictionary_find(const Dictionary *dictionary, Bytes text) {
    uint32_t slot = dictionary->slots ? *find_slot(dictionary, text) : 0;
    return slot ? slot - 1 : NOT_FOUND;
}

bool dictionary_add(Dictionary *dictionary, Bytes text, size_t *number, Error *error) {
    if (2 * dictionary->texts.count >= dictionary->slot_count && !grow(dictionary, error))
        return false;
    uint32_t *slot = find_slot(dictionary, text);
    if (!*slot) {
        if (!text_list_add(&dictionary->texts, text, error))
            return false;
        *slot = (uint32_t)dictionary->texts.count;
    }
    *number = *slot - 1;
    return true;
}

void dictionary_free(Dictionary *dictionary) {
    text_list_free(&dictionary->texts);
    free(dictionary->slots);
    *dictionary = (Dictionary){0};
}
