/* The input is a tokenizer.json, the byte 0xFF, and a text for it and for the reader of words. */
#include <stdlib.h>

#include "api/text/files.h"
#include "core/text/words/words.h"
#include "tests/fuzz/exercise.h"

enum { LIMIT = 24 };

static void check_tokens(const Tokenizer *tokenizer, Bytes text) {
    Tokens tokens = {0};
    Error error;
    if (!tokenize(tokenizer, text, LIMIT, &tokens, &error) || tokens_count(&tokens) > LIMIT)
        abort();
    for (size_t i = 0; i < tokens_count(&tokens); i++)
        if (BUFFER_ITEMS(&tokens.ids, uint32_t)[i] >= tokenizer->ids)
            abort();
    tokens_free(&tokens);
}

static void check_words(Bytes text) {
    WordReader reader = {0};
    Error error;
    if (!words_begin(&reader, text, text.size, &error))
        abort();
    for (Word word; words_next(&reader, &word);)
        if (bytes_end(word.written) > bytes_end(text) || word_kind(word.folded) > WORD_PARTICLE)
            abort();
    words_free(&reader);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes input = {(const char *)data, size};
    const char *mark = bytes_find(input, "\xFF");
    Bytes text = mark ? bytes_between(mark + 1, bytes_end(input)) : input;
    json_t *json = NULL;
    Tokenizer tokenizer;
    Error error;
    if (mark &&
        encoder_file_parse(bytes_between(input.data, mark), FILE_TOKENIZER, &json, &error) &&
        tokenizer_read(&tokenizer, json, &error)) {
        check_tokens(&tokenizer, text);
        tokenizer_free(&tokenizer);
    }
    json_decref(json);
    check_words(text);
    return 0;
}
