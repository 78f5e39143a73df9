/* A sentence encoder: texts in, and out come vectors that lie close where the texts mean the same.
 */
#pragma once

#include "core/base/task.h"
#include "core/text/network/bert.h"
#include "core/text/tokens/tokenizer.h"

/* Never changed once made, so many threads may use it at once. */
typedef struct {
    Tokenizer tokenizer;
    Bert bert;
    size_t token_limit; /* of one text, with its opening and closing token */
} Encoder;

static inline size_t encoder_width(const Encoder *encoder) {
    return encoder->bert.shape.width;
}

/* Fills a vector of unit length for each text, and says for each whether it was cut. A vector
 * depends on its text alone. */
bool encoder_run(const Encoder *encoder, const TextList *texts, float *vectors, bool *cut,
                 Task *task);

/* An upper estimate of the bytes that this holds, beside its arguments. */
size_t encoder_memory(const Encoder *encoder, int threads);

void encoder_free(Encoder *encoder);
