#include "core/text/tokens/tokenizer.h"

#include "core/base/memory.h"
#include "core/text/characters.h"
#include "core/text/tokens/models.h"

bool tokenizer_add_piece(Tokenizer *tokenizer, Bytes spelling, Piece piece, Error *error) {
    size_t number;
    if (!dictionary_add(&tokenizer->spellings, spelling, &number, error))
        return false;
    if (number < BUFFER_COUNT(&tokenizer->pieces, Piece))
        BUFFER_ITEMS(&tokenizer->pieces, Piece)[number] = piece;
    else
        BUFFER_PUSH(&tokenizer->pieces, piece);
    tokenizer->longest = size_min(size_max(tokenizer->longest, spelling.size), PIECE_BYTES_MAX);
    tokenizer->ids = size_max(tokenizer->ids, (size_t)piece.id + 1);
    if (piece.score < tokenizer->least_score)
        tokenizer->least_score = piece.score;
    return buffer_check(&tokenizer->pieces, error);
}

bool tokenizer_add_marker(Tokenizer *tokenizer, Bytes spelling, uint32_t id, Error *error) {
    BUFFER_PUSH(&tokenizer->marker_ids, id);
    tokenizer->ids = size_max(tokenizer->ids, (size_t)id + 1);
    return buffer_check(&tokenizer->marker_ids, error) &&
           text_list_add(&tokenizer->markers, spelling, error);
}

void tokenizer_free(Tokenizer *tokenizer) {
    dictionary_free(&tokenizer->spellings);
    buffer_free(&tokenizer->pieces);
    text_list_free(&tokenizer->markers);
    buffer_free(&tokenizer->marker_ids);
    buffer_free(&tokenizer->charsmap);
    *tokenizer = (Tokenizer){0};
}

typedef struct {
    size_t at, size; /* the end of the text and 0, if there is none */
    uint32_t id;
} Marker;

/* The first marker in the text, and of several that start there the longest. */
static Marker find_marker(const Tokenizer *tokenizer, Bytes text) {
    Marker first = {.at = text.size};
    for (size_t i = 0; i < tokenizer->markers.count; i++) {
        Bytes spelling = text_list_bytes(&tokenizer->markers, i);
        const char *found = memmem(text.data, text.size, spelling.data, spelling.size);
        size_t at = found && spelling.size ? (size_t)(found - text.data) : SIZE_MAX;
        if (at < first.at || (at == first.at && spelling.size > first.size))
            first = (Marker){at, spelling.size, BUFFER_ITEMS(&tokenizer->marker_ids, uint32_t)[i]};
    }
    return first;
}

static bool add_tokens(const Tokenizer *tokenizer, Bytes text, size_t limit, Tokens *tokens) {
    bool ok = true;
    while (ok && text.size > 0 && tokens_count(tokens) < limit) {
        Marker marker = find_marker(tokenizer, text);
        Bytes plain = bytes_first(text, marker.at);
        ok = tokenizer->model == TOKENS_WORDPIECE ? wordpiece_add(tokenizer, plain, limit, tokens)
                                                  : unigram_add(tokenizer, plain, limit, tokens);
        if (marker.size > 0)
            BUFFER_PUSH(&tokens->ids, marker.id);
        text = bytes_after(text, marker.at + marker.size);
    }
    return ok;
}

bool tokenize(const Tokenizer *tokenizer, Bytes text, size_t limit, Tokens *tokens, Error *error) {
    Bytes read = first_characters(text, TEXT_BYTES_READ);
    tokens->ids.size = 0;
    BUFFER_PUSH(&tokens->ids, tokenizer->opening);
    if (!add_tokens(tokenizer, read, limit, tokens))
        return FAIL_MEMORY(error);
    tokens->cut = tokens_count(tokens) >= limit || read.size < text.size;
    tokens->ids.size = size_min(tokens_count(tokens), limit - 1) * sizeof(uint32_t);
    BUFFER_PUSH(&tokens->ids, tokenizer->closing);
    return buffer_check(&tokens->ids, error);
}

void tokens_free(Tokens *tokens) {
    buffer_free(&tokens->ids);
    buffer_free(&tokens->normal);
    buffer_free(&tokens->word);
    buffer_free(&tokens->path);
    ubrk_close(tokens->graphemes);
    *tokens = (Tokens){0};
}
