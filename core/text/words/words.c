#include "core/text/words/words.h"

#include <ctype.h>
#include <unicode/unorm2.h>
#include <unicode/ustring.h>

#include "core/text/characters.h"

enum { TAG_BYTES_MAX = 400 };

bool words_begin(WordReader *reader, Bytes text, size_t most, Error *error) {
    UErrorCode status = U_ZERO_ERROR;
    reader->text = first_characters(text, most);
    reader->at = 0;
    reader->last_end = SIZE_MAX;
    reader->opens = true;
    if (!reader->breaks)
        reader->breaks = ubrk_open(UBRK_WORD, "", NULL, 0, &status);
    reader->source =
        utext_openUTF8(reader->source, reader->text.data, (int64_t)reader->text.size, &status);
    if (U_SUCCESS(status))
        ubrk_setUText(reader->breaks, reader->source, &status);
    return U_SUCCESS(status) || FAIL_MEMORY(error);
}

static size_t size_up_to(Bytes text, char end, size_t most) {
    const char *found = memchr(text.data, end, bytes_first(text, most).size);
    return found ? (size_t)(found - text.data) + 1 : 0;
}

static size_t size_while(Bytes text, size_t at, int (*holds)(int)) {
    while (at < text.size && holds((unsigned char)text.data[at]))
        at++;
    return at;
}

/* The size of the tag, entity, link or address that starts with a segment of `size` bytes, or 0. */
static size_t markup_size(Bytes rest, size_t size) {
    Bytes after = bytes_after(rest, size);
    if (rest.data[0] == '<' && (bytes_start(after, "/") || size_while(after, 0, isalpha) > 0))
        return size_up_to(rest, '>', TAG_BYTES_MAX);
    if (rest.data[0] == '&' && size_while(rest, 1, isalnum) > 1)
        return size_up_to(rest, ';', size_while(rest, 1, isalnum) + 1);
    bool address = isalnum((unsigned char)rest.data[0]) &&
                   (bytes_start(after, "@") || bytes_hold(bytes_first(rest, size), '@'));
    return address || bytes_start(after, "://") || bytes_start(rest, "www.")
               ? size_while(rest, size, isgraph)
               : 0;
}

static Bytes fold_unicode(Bytes word, char *folded, int32_t capacity) {
    UErrorCode status = U_ZERO_ERROR;
    UChar wide[WORD_BYTES_MAX], normal[2 * WORD_BYTES_MAX];
    int32_t size;
    u_strFromUTF8(wide, WORD_BYTES_MAX, &size, word.data, (int32_t)word.size, &status);
    size = unorm2_normalize(unorm2_getNFKCCasefoldInstance(&status), wide, size, normal,
                            2 * WORD_BYTES_MAX, &status);
    for (int32_t i = 0; U_SUCCESS(status) && i < size; i++)
        normal[i] = normal[i] == 0x2019 ? '\'' : normal[i];
    u_strToUTF8(folded, capacity, &size, normal, size, &status);
    return (Bytes){folded, U_SUCCESS(status) ? (size_t)size : 0};
}

/* Empty for what is no word. */
static Bytes fold(WordReader *reader, Bytes word) {
    if (word.size > WORD_BYTES_MAX)
        return bytes_of("");
    for (size_t i = 0; i < word.size; i++) {
        char byte = word.data[i];
        if (byte & 0x80)
            return fold_unicode(word, reader->folded, sizeof reader->folded);
        reader->folded[i] = (char)(byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte);
    }
    return (Bytes){reader->folded, word.size};
}

/* Languages such as C# and C++ keep their signs. */
static size_t sign_size(Bytes word, Bytes after) {
    return word.size > 1 ? 0 : bytes_start(after, "++") ? 2 : bytes_start(after, "#");
}

static bool follows(const WordReader *reader, size_t start) {
    if (reader->last_end > start)
        return false;
    Bytes gap = {reader->text.data + reader->last_end, start - reader->last_end};
    return gap.size == 0 || bytes_are(gap, " ") || bytes_are(gap, "-");
}

bool words_next(WordReader *reader, Word *word) {
    while (reader->at < reader->text.size) {
        size_t start = reader->at;
        Bytes rest = bytes_after(reader->text, start);
        size_t size = (size_t)ubrk_following(reader->breaks, (int32_t)start) - start;
        size_t markup = markup_size(rest, size);
        bool is_word = !markup && ubrk_getRuleStatus(reader->breaks) >= UBRK_WORD_NONE_LIMIT;
        if (is_word)
            size += sign_size(bytes_first(rest, size), bytes_after(rest, size));
        reader->at += markup ? markup : size;
        *word = (Word){.written = bytes_first(rest, size),
                       .follows = follows(reader, start),
                       .opens = reader->opens};
        reader->opens = !is_word && (reader->opens || bytes_hold(bytes_of(".!?\n"), rest.data[0]));
        if (is_word && (word->folded = fold(reader, word->written)).size > 0) {
            reader->last_end = reader->at;
            return true;
        }
    }
    return false;
}

void words_free(WordReader *reader) {
    ubrk_close(reader->breaks);
    utext_close(reader->source);
    *reader = (WordReader){0};
}
