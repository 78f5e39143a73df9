/* BERT's tokens: text is cleaned and parted into words, and each word is matched greedily. */
#include <ctype.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>

#include "core/base/memory.h"
#include "core/text/characters.h"
#include "core/text/tokens/models.h"

enum { DECOMPOSED_MAX = 16, DOTTED_CAPITAL_I = 0x130, DOT_ABOVE = 0x307 };

/* The `tokenizers` package knows the categories of this version of Unicode, and later characters
 * are letters to it. */
enum { KNOWN_UNICODE = 8 };

static uint32_t category_then(UChar32 character) {
    switch (character) {
    case 0x166D:
    case 0x111C9:
        return U_GC_PO_MASK;
    case 0x1734:
        return U_GC_MN_MASK;
    case 0x1885:
    case 0x1886:
    case 0xA9BD:
        return U_GC_LO_MASK;
    default:
        return U_GET_GC_MASK(character);
    }
}

static bool is_among(UChar32 character, uint32_t categories) {
    if (!(category_then(character) & categories))
        return false;
    UVersionInfo age;
    u_charAge(character, age);
    return age[0] <= KNOWN_UNICODE;
}

static bool is_dropped(UChar32 character) {
    return character != '\t' && character != '\n' && character != '\r' &&
           (character == 0xFFFD || is_among(character, U_GC_CC_MASK | U_GC_CF_MASK | U_GC_CO_MASK));
}

static bool is_punctuation(UChar32 character) {
    return character < 0x80 ? ispunct(character) : is_among(character, U_GC_P_MASK);
}

static bool is_ideograph(UChar32 character) {
    static const UChar32 RANGES[][2] = {
        {0x3400, 0x4DBF},   {0x4E00, 0x9FFF},   {0xF900, 0xFAFF},   {0x20000, 0x2A6DF},
        {0x2A700, 0x2B81F}, {0x2B920, 0x2CEAF}, {0x2F800, 0x2FA1F},
    };
    for (size_t i = 0; i < sizeof RANGES / sizeof *RANGES && character >= RANGES[i][0]; i++)
        if (character <= RANGES[i][1])
            return true;
    return false;
}

/* Spaces go around what is a word by itself. */
static void add_cased(const Tokenizer *tokenizer, UChar32 character, Buffer *normal) {
    bool alone = is_punctuation(character);
    buffer_repeat(normal, ' ', alone);
    if (u_isUWhiteSpace(character))
        buffer_add_byte(normal, ' ');
    else
        add_character(normal, tokenizer->lowers ? u_tolower(character) : character);
    if (tokenizer->lowers && character == DOTTED_CAPITAL_I)
        add_character(normal, DOT_ABOVE);
    buffer_repeat(normal, ' ', alone);
}

static bool add_unaccented(const Tokenizer *tokenizer, UChar32 character, Buffer *normal) {
    UErrorCode status = U_ZERO_ERROR;
    UChar parts[DECOMPOSED_MAX];
    int32_t count = unorm2_getDecomposition(unorm2_getNFDInstance(&status), character, parts,
                                            DECOMPOSED_MAX, &status);
    if (U_FAILURE(status))
        return false;
    if (count < 0) {
        count = 0;
        U16_APPEND_UNSAFE(parts, count, character);
    }
    for (int32_t at = 0; at < count;) {
        U16_NEXT_UNSAFE(parts, at, character);
        if (!is_among(character, U_GC_MN_MASK))
            add_cased(tokenizer, character, normal);
    }
    return true;
}

static bool normalize(const Tokenizer *tokenizer, Bytes text, Buffer *normal) {
    normal->size = 0;
    while (text.size > 0) {
        UChar32 character = take_character(&text);
        if (tokenizer->cleans && is_dropped(character))
            continue;
        bool alone = tokenizer->spaces_ideographs && is_ideograph(character);
        buffer_repeat(normal, ' ', alone);
        if (character < 0x80 || !tokenizer->strips_accents)
            add_cased(tokenizer, character, normal);
        else if (!add_unaccented(tokenizer, character, normal))
            return false;
        buffer_repeat(normal, ' ', alone);
    }
    return !normal->failed;
}

static size_t count_characters(Bytes word) {
    size_t count = 0;
    for (size_t at = 0; at < word.size; at++)
        count += starts_character(word, at);
    return count;
}

/* Takes the longest piece off the start of `rest`, or is NULL. */
static const Piece *take_piece(const Tokenizer *tokenizer, const char *prefix, Bytes *rest) {
    char spelling[PIECE_BYTES_MAX + sizeof "##"];
    size_t start = (size_t)(stpcpy(spelling, prefix) - spelling);
    size_t size = size_min(rest->size, tokenizer->longest);
    memcpy(spelling + start, rest->data, size);
    for (; size > 0; size--) {
        const Piece *piece = starts_character(*rest, size)
                                 ? tokenizer_find(tokenizer, (Bytes){spelling, start + size})
                                 : NULL;
        if (piece) {
            *rest = bytes_after(*rest, size);
            return piece;
        }
    }
    return NULL;
}

static void add_word(const Tokenizer *tokenizer, Bytes word, Buffer *ids) {
    size_t before = ids->size;
    bool known = count_characters(word) <= tokenizer->longest_word;
    for (const char *prefix = ""; known && word.size > 0; prefix = "##") {
        const Piece *piece = take_piece(tokenizer, prefix, &word);
        known = piece != NULL;
        if (known)
            BUFFER_PUSH(ids, piece->id);
    }
    if (!known) {
        ids->size = before;
        BUFFER_PUSH(ids, tokenizer->unknown);
    }
}

bool wordpiece_add(const Tokenizer *tokenizer, Bytes text, size_t limit, Tokens *tokens) {
    if (!normalize(tokenizer, text, &tokens->normal))
        return false;
    Bytes rest = buffer_bytes(&tokens->normal);
    while (rest.size > 0 && tokens_count(tokens) < limit) {
        const char *space = memchr(rest.data, ' ', rest.size);
        Bytes word = space ? bytes_between(rest.data, space) : rest;
        add_word(tokenizer, word, &tokens->ids);
        rest = bytes_after(rest, word.size + (space != NULL));
    }
    return true;
}
