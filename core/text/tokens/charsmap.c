/* SentencePiece's replacements. The map is the size of a double-array trie, that trie, and the
 * replacements, each ending in a zero byte. Every offset in it is checked as it is used. */
#include "core/text/characters.h"
#include "core/text/tokens/models.h"

/* The `tokenizers` package looks up a longer grapheme character by character. */
enum { GRAPHEME_BYTES_MAX = 5 };

typedef struct {
    Bytes trie, replacements;
} Charsmap;

/* 0 past the end. */
static uint32_t unit_at(Bytes units, size_t index) {
    uint32_t unit = 0;
    if (units.data && index < units.size / sizeof unit)
        memcpy(&unit, units.data + index * sizeof unit, sizeof unit);
    return unit;
}

static size_t unit_offset(uint32_t unit) {
    return (size_t)(unit >> 10) << ((unit & 0x200) >> 6);
}

/* Adds the replacement of the shortest key that starts `text`, if there is one. */
static bool replace(const Charsmap *map, Bytes text, Buffer *normal) {
    size_t node = unit_offset(unit_at(map->trie, 0));
    for (size_t i = 0; i < text.size && text.data[i]; i++) {
        uint8_t byte = (uint8_t)text.data[i];
        uint32_t unit = unit_at(map->trie, node ^= byte);
        if ((unit & 0x800000FF) != byte)
            return false;
        node ^= unit_offset(unit);
        if (!(unit & 0x100))
            continue;
        size_t start = unit_at(map->trie, node) & 0x7FFFFFFF;
        if (start >= map->replacements.size)
            return false;
        Bytes rest = bytes_first(bytes_after(map->replacements, start), PIECE_BYTES_MAX);
        buffer_add(normal, bytes_first(rest, strnlen(rest.data, rest.size)));
        return true;
    }
    return false;
}

static void add_grapheme(const Charsmap *map, Bytes grapheme, Buffer *normal) {
    if (grapheme.size <= GRAPHEME_BYTES_MAX && replace(map, grapheme, normal))
        return;
    while (grapheme.size > 0) {
        const char *start = grapheme.data;
        UChar32 character = take_character(&grapheme);
        if (!replace(map, bytes_between(start, grapheme.data), normal))
            add_character(normal, character);
    }
}

bool charsmap_apply(Bytes charsmap, Bytes text, Tokens *tokens) {
    Charsmap map = {0};
    if (charsmap.size > sizeof(uint32_t)) {
        Bytes rest = bytes_after(charsmap, sizeof(uint32_t));
        map.trie = bytes_first(rest, unit_at(charsmap, 0));
        map.replacements = bytes_after(rest, map.trie.size);
    }
    UErrorCode status = U_ZERO_ERROR;
    UText source = UTEXT_INITIALIZER;
    if (!tokens->graphemes)
        tokens->graphemes = ubrk_open(UBRK_CHARACTER, "", NULL, 0, &status);
    utext_openUTF8(&source, text.data, (int64_t)text.size, &status);
    if (U_SUCCESS(status))
        ubrk_setUText(tokens->graphemes, &source, &status);
    tokens->normal.size = 0;
    for (int32_t from = 0, to;
         U_SUCCESS(status) && (to = ubrk_next(tokens->graphemes)) != UBRK_DONE; from = to)
        add_grapheme(&map, bytes_between(text.data + from, text.data + to), &tokens->normal);
    utext_close(&source);
    return U_SUCCESS(status) && !tokens->normal.failed;
}
