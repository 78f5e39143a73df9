/* Text to token ids, as the `tokenizers` package gives them for BERT's WordPiece (Wu et al., 2016)
 * and for SentencePiece's unigram model (Kudo, 2018). */
#pragma once

#include <unicode/ubrk.h>

#include "core/base/dictionary.h"

enum { TEXT_BYTES_READ = 1 << 16, PIECE_BYTES_MAX = 256, MARKERS_MAX = 256 };

typedef enum { TOKENS_WORDPIECE, TOKENS_UNIGRAM } TokenModel;

typedef struct {
    uint32_t id;
    double score; /* unigram: the logarithm of its probability */
} Piece;

/* Starts zeroed. */
typedef struct {
    TokenModel model;
    Dictionary spellings;
    Buffer pieces;  /* a spelling: its Piece */
    size_t longest; /* spelling, in bytes */
    size_t ids;     /* one more than the largest */
    double least_score;
    TextList markers;  /* such as [SEP]: one token wherever a text has them */
    Buffer marker_ids; /* uint32_t */
    uint32_t unknown, opening, closing;

    bool cleans, spaces_ideographs, strips_accents, lowers; /* WordPiece */
    size_t longest_word; /* WordPiece: a word of more characters is unknown */

    Buffer charsmap;    /* unigram: SentencePiece's compiled replacements; may be empty */
    bool splits_spaces; /* unigram: white space of any kind parts words, and leaves no token */
    bool merges_spaces; /* unigram: a run of spaces counts as one */
} Tokenizer;

/* A piece that goes on a word is spelled with ## in front, and one that starts a word with ▁. */
bool tokenizer_add_piece(Tokenizer *tokenizer, Bytes spelling, Piece piece, Error *error);
bool tokenizer_add_marker(Tokenizer *tokenizer, Bytes spelling, uint32_t id, Error *error);
void tokenizer_free(Tokenizer *tokenizer);

/* One thread's tokens and working memory. Starts zeroed. */
typedef struct {
    Buffer ids; /* uint32_t: those of the last text */
    bool cut;   /* whether that had more */
    Buffer normal, word, path;
    UBreakIterator *graphemes;
} Tokens;

/* The opening token, the text's tokens and the closing one: at most `limit`, which is 2 or more. */
bool tokenize(const Tokenizer *tokenizer, Bytes text, size_t limit, Tokens *tokens, Error *error);
void tokens_free(Tokens *tokens);

static inline size_t tokens_count(const Tokens *tokens) {
    return BUFFER_COUNT(&tokens->ids, uint32_t);
}

/* NULL if no piece is spelled so. */
static inline const Piece *tokenizer_find(const Tokenizer *tokenizer, Bytes spelling) {
    size_t number = dictionary_find(&tokenizer->spellings, spelling);
    return number == NOT_FOUND ? NULL : BUFFER_ITEMS(&tokenizer->pieces, Piece) + number;
}
