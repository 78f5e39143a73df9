/* Reads tokenizer.json. A step that Kith does not know is refused, since skipping it would give
 * other tokens. */
#include <sodium.h>

#include "api/read/text/unicode.h"
#include "api/text/files.h"
#include "core/base/memory.h"

#define FAIL_TOKENIZER(error, ...) FAIL_FILE(error, FILE_TOKENIZER, __VA_ARGS__)

enum { ID_MAX = (1 << 24) - 1, WORD_CHARACTERS = 100, WORD_CHARACTERS_MAX = 1000 };

static Bytes bytes_of_json(const json_t *text) {
    return json_is_string(text) ? (Bytes){json_string_value(text), json_string_length(text)}
                                : bytes_of("");
}

static bool read_id(const json_t *value, uint32_t *id, Error *error) {
    size_t count;
    bool ok = json_to_count(value, ID_MAX, &count);
    *id = (uint32_t)count;
    return ok || FAIL_TOKENIZER(error, "is damaged: a token has no valid id");
}

static bool refuse(const json_t *step, const char *role, Error *error) {
    return FAIL_TOKENIZER(error, "has a %s (\"%s\") that Kith does not run in that form", role,
                          excerpt_of(member_text(step, "type")).text);
}

static bool read_wordpieces(Tokenizer *tokenizer, const json_t *model, Error *error) {
    const char *spelling;
    json_t *id;
    json_object_foreach(json_object_get(model, "vocab"), spelling, id) {
        Piece piece = {0};
        if (!read_id(id, &piece.id, error) ||
            !tokenizer_add_piece(tokenizer, bytes_of(spelling), piece, error))
            return false;
    }
    if (!json_to_count(json_object_get(model, "max_input_chars_per_word"), WORD_CHARACTERS_MAX,
                       &tokenizer->longest_word))
        tokenizer->longest_word = WORD_CHARACTERS;
    const Piece *unknown = tokenizer_find(tokenizer, bytes_of(member_text(model, "unk_token")));
    tokenizer->unknown = unknown ? unknown->id : 0;
    return unknown || FAIL_TOKENIZER(error, "has no token for unknown words");
}

static bool read_unigrams(Tokenizer *tokenizer, const json_t *model, Error *error) {
    const json_t *pieces = json_object_get(model, "vocab");
    tokenizer->model = TOKENS_UNIGRAM;
    for (size_t id = 0; id < json_array_size(pieces); id++) {
        const json_t *spelling = json_array_get(json_array_get(pieces, id), 0);
        const json_t *score = json_array_get(json_array_get(pieces, id), 1);
        if (!json_is_string(spelling) || !json_is_number(score) || id > ID_MAX)
            return FAIL_TOKENIZER(error, "is damaged at token %zu", id);
        if (!tokenizer_add_piece(tokenizer, bytes_of_json(spelling),
                                 (Piece){(uint32_t)id, json_number_value(score)}, error))
            return false;
    }
    return read_id(json_object_get(model, "unk_id"), &tokenizer->unknown, error);
}

/* Older files do not name the model's type. */
static bool read_model(Tokenizer *tokenizer, const json_t *model, Error *error) {
    if (member_is(model, "continuing_subword_prefix", "##") && !json_object_get(model, "merges"))
        return read_wordpieces(tokenizer, model, error);
    if (json_is_array(json_object_get(model, "vocab")) &&
        !json_is_true(json_object_get(model, "byte_fallback")))
        return read_unigrams(tokenizer, model, error);
    return FAIL_TOKENIZER(error, "holds neither a WordPiece nor a Unigram model");
}

static bool read_bert_steps(Tokenizer *tokenizer, const json_t *json, Error *error) {
    const json_t *normalizer = json_object_get(json, "normalizer");
    const json_t *splitter = json_object_get(json, "pre_tokenizer");
    const json_t *accents = json_object_get(normalizer, "strip_accents");
    tokenizer->cleans = json_is_true(json_object_get(normalizer, "clean_text"));
    tokenizer->spaces_ideographs =
        json_is_true(json_object_get(normalizer, "handle_chinese_chars"));
    tokenizer->lowers = json_is_true(json_object_get(normalizer, "lowercase"));
    tokenizer->strips_accents =
        json_is_boolean(accents) ? json_is_true(accents) : tokenizer->lowers;
    return (member_is(normalizer, "type", "BertNormalizer") ||
            refuse(normalizer, "normalizer", error)) &&
           (member_is(splitter, "type", "BertPreTokenizer") ||
            refuse(splitter, "pre-tokenizer", error));
}

static bool read_charsmap(Bytes base64, Buffer *charsmap, Error *error) {
    unsigned char *bytes = (unsigned char *)buffer_reserve(charsmap, base64.size + 1);
    return buffer_check(charsmap, error) &&
           (sodium_base642bin(bytes, base64.size, base64.data, base64.size, NULL, &charsmap->size,
                              NULL, sodium_base64_VARIANT_ORIGINAL) == 0 ||
            FAIL_TOKENIZER(error, "is damaged: its map of characters is not in Base64"));
}

static bool read_unigram_normalizer(Tokenizer *tokenizer, const json_t *step, Error *error) {
    if (member_is(step, "type", "Precompiled") && tokenizer->charsmap.size == 0)
        return read_charsmap(bytes_of(member_text(step, "precompiled_charsmap")),
                             &tokenizer->charsmap, error);
    tokenizer->merges_spaces = member_is(step, "type", "Replace") &&
                               member_is(json_object_get(step, "pattern"), "Regex", " {2,}") &&
                               (member_is(step, "content", " ") || member_is(step, "content", "▁"));
    return tokenizer->merges_spaces || refuse(step, "normalizer", error);
}

static bool marks_words(const json_t *step) {
    return member_is(step, "type", "Metaspace") && member_is(step, "replacement", "▁") &&
           !json_is_false(json_object_get(step, "split")) &&
           (json_is_true(json_object_get(step, "add_prefix_space")) ||
            member_is(step, "prepend_scheme", "always"));
}

static bool read_unigram_steps(Tokenizer *tokenizer, const json_t *json, Error *error) {
    const json_t *normalizer = json_object_get(json, "normalizer");
    const json_t *normalizers = json_object_get(normalizer, "normalizers");
    bool ok = normalizers || !json_is_object(normalizer) ||
              read_unigram_normalizer(tokenizer, normalizer, error);
    for (size_t i = 0; ok && i < json_array_size(normalizers); i++)
        ok = read_unigram_normalizer(tokenizer, json_array_get(normalizers, i), error);

    const json_t *splitter = json_object_get(json, "pre_tokenizer");
    const json_t *splitters = json_object_get(splitter, "pretokenizers");
    tokenizer->splits_spaces = member_is(json_array_get(splitters, 0), "type", "WhitespaceSplit");
    size_t last = tokenizer->splits_spaces;
    return ok &&
           (marks_words(json_array_size(splitters) == last + 1 ? json_array_get(splitters, last)
                                                               : splitter) ||
            refuse(splitter, "pre-tokenizer", error));
}

static bool read_markers(Tokenizer *tokenizer, const json_t *markers, Error *error) {
    if (json_array_size(markers) > MARKERS_MAX)
        return FAIL_TOKENIZER(error, "has more than %d added tokens", MARKERS_MAX);
    for (size_t i = 0; i < json_array_size(markers); i++) {
        const json_t *marker = json_array_get(markers, i);
        uint32_t id;
        if (!read_id(json_object_get(marker, "id"), &id, error) ||
            !tokenizer_add_marker(tokenizer, bytes_of_json(json_object_get(marker, "content")), id,
                                  error))
            return false;
    }
    return true;
}

/* The id of the token at one end of a text, which a template has at `place`. */
static const json_t *end_token(const json_t *processor, size_t place, const char *name) {
    const json_t *items = json_object_get(processor, "single");
    if (json_array_size(items) != 3)
        return json_array_get(json_object_get(processor, name), 1);
    const json_t *item = json_object_get(json_array_get(items, place), "SpecialToken");
    const json_t *token =
        json_object_get(json_object_get(processor, "special_tokens"), member_text(item, "id"));
    return json_array_get(json_object_get(token, "ids"), 0);
}

static bool read_ends(Tokenizer *tokenizer, const json_t *processor, Error *error) {
    const json_t *opening = end_token(processor, 0, "cls"),
                 *closing = end_token(processor, 2, "sep");
    if (!opening || !closing)
        return refuse(processor, "post-processor", error);
    if (!read_id(opening, &tokenizer->opening, error) ||
        !read_id(closing, &tokenizer->closing, error))
        return false;
    size_t largest = size_max(tokenizer->unknown, size_max(tokenizer->opening, tokenizer->closing));
    tokenizer->ids = size_max(tokenizer->ids, largest + 1);
    return true;
}

bool tokenizer_read(Tokenizer *tokenizer, const json_t *json, Error *error) {
    *tokenizer = (Tokenizer){0};
    bool ok = read_model(tokenizer, json_object_get(json, "model"), error) &&
              (tokenizer->model == TOKENS_WORDPIECE ? read_bert_steps(tokenizer, json, error)
                                                    : read_unigram_steps(tokenizer, json, error)) &&
              read_markers(tokenizer, json_object_get(json, "added_tokens"), error) &&
              read_ends(tokenizer, json_object_get(json, "post_processor"), error);
    if (!ok)
        tokenizer_free(tokenizer);
    return ok;
}
