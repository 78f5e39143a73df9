/* SentencePiece's tokens: each word is spelled with its likeliest pieces, by Viterbi's search. */
#include <unicode/uchar.h>

#include "core/base/memory.h"
#include "core/text/characters.h"
#include "core/text/tokens/models.h"

enum { WORD_START = 0x2581 /* ▁ */, UNKNOWN_PENALTY = 10 };

/* The best spelling of a word up to some byte, by its last piece. */
typedef struct {
    double score;
    size_t size; /* 0 while there is none */
    uint32_t id;
} Step;

static void offer(Step *from, size_t size, Piece piece) {
    double score = from->score + piece.score;
    if (from[size].size == 0 || score > from[size].score)
        from[size] = (Step){score, size, piece.id};
}

static void offer_pieces(const Tokenizer *tokenizer, Bytes rest, Step *from) {
    size_t first = 1;
    while (!starts_character(rest, first))
        first++;
    if (!tokenizer_find(tokenizer, bytes_first(rest, first)))
        offer(from, first, (Piece){tokenizer->unknown, tokenizer->least_score - UNKNOWN_PENALTY});
    for (size_t size = first; size <= size_min(rest.size, size_max(first, tokenizer->longest));
         size++) {
        const Piece *piece = starts_character(rest, size)
                                 ? tokenizer_find(tokenizer, bytes_first(rest, size))
                                 : NULL;
        if (piece)
            offer(from, size, *piece);
    }
}

/* Unknown characters in a row are one token. */
static void add_path(const Step *steps, size_t end, uint32_t unknown, Tokens *tokens) {
    size_t first = tokens_count(tokens);
    for (bool after_unknown = false; end > 0; end -= steps[end].size) {
        if (!after_unknown || steps[end].id != unknown)
            BUFFER_PUSH(&tokens->ids, steps[end].id);
        after_unknown = steps[end].id == unknown;
    }
    uint32_t *ids = BUFFER_ITEMS(&tokens->ids, uint32_t);
    for (size_t last = tokens_count(tokens); first + 1 < last; first++, last--) {
        uint32_t id = ids[first];
        ids[first] = ids[last - 1];
        ids[last - 1] = id;
    }
}

/* Adds the tokens of `tokens->word`, and empties it. */
static bool add_word(const Tokenizer *tokenizer, Tokens *tokens) {
    Bytes word = buffer_bytes(&tokens->word);
    tokens->word.size = tokens->path.size = 0;
    buffer_repeat(&tokens->path, 0, (word.size + 1) * sizeof(Step));
    if (tokens->word.failed || tokens->path.failed)
        return false;
    Step *steps = BUFFER_ITEMS(&tokens->path, Step);
    for (size_t at = 0; at < word.size; at++)
        if (starts_character(word, at))
            offer_pieces(tokenizer, bytes_after(word, at), steps + at);
    add_path(steps, word.size, tokenizer->unknown, tokens);
    return true;
}

bool unigram_add(const Tokenizer *tokenizer, Bytes text, size_t limit, Tokens *tokens) {
    bool ok = charsmap_apply(buffer_bytes(&tokenizer->charsmap), text, tokens);
    Bytes rest = buffer_bytes(&tokens->normal);
    tokens->word.size = 0;
    for (UChar32 last = 0; ok && rest.size > 0 && tokens_count(tokens) < limit;) {
        UChar32 character = take_character(&rest);
        if (tokenizer->merges_spaces && character == ' ' && last == ' ')
            continue;
        last = character;
        bool dropped = tokenizer->splits_spaces && u_isUWhiteSpace(character);
        bool parts = dropped || character == ' ' || character == WORD_START;
        ok = !parts || add_word(tokenizer, tokens);
        if (!dropped && tokens->word.size == 0)
            add_character(&tokens->word, WORD_START);
        if (!parts)
            add_character(&tokens->word, character);
    }
    return ok && add_word(tokenizer, tokens);
}
