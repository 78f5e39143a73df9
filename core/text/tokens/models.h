/* Each adds the tokens of a text without markers, and may stop once there are `limit` in all. They
 * are false if memory ran out. */
#pragma once

#include "core/text/tokens/tokenizer.h"

bool wordpiece_add(const Tokenizer *tokenizer, Bytes text, size_t limit, Tokens *tokens);
bool unigram_add(const Tokenizer *tokenizer, Bytes text, size_t limit, Tokens *tokens);

/* Writes the text with SentencePiece's replacements to `tokens->normal`. */
bool charsmap_apply(Bytes charsmap, Bytes text, Tokens *tokens);
