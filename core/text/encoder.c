#include "core/text/encoder.h"

#include <math.h>

#include "core/base/memory.h"

/* A batch is large enough that reading the weights costs little beside using them. */
enum { BATCH_TOKENS = 384, TEXTS_PER_THREAD = 8, TOKENIZER_BYTES = 64 * TEXT_BYTES_READ };

/* What the threads share. Each takes the next texts until its batch is full. */
typedef struct {
    const Encoder *encoder;
    const TextList *texts;
    float *vectors;
    bool *cut;
    atomic_size_t next, done;
    atomic_bool out_of_memory;
} Encoding;

typedef struct {
    size_t capacity, count; /* tokens, and texts so far */
    uint32_t *ids;
    size_t *ends, *texts;
    float *vectors;
    char *workspace;
} Batch;

static size_t batch_capacity(const Encoder *encoder) {
    return size_max(BATCH_TOKENS, encoder->token_limit);
}

static bool batch_create(const Encoder *encoder, Batch *batch, Error *error) {
    size_t capacity = batch->capacity = batch_capacity(encoder);
    return NEW(batch->ids, capacity, error) && NEW(batch->ends, capacity, error) &&
           NEW(batch->texts, capacity, error) &&
           NEW(batch->vectors, capacity * encoder_width(encoder), error) &&
           NEW_ZEROED(batch->workspace, bert_workspace_bytes(&encoder->bert, capacity), error);
}

static void batch_free(Batch *batch) {
    free(batch->ids);
    free(batch->ends);
    free(batch->texts);
    free(batch->vectors);
    free(batch->workspace);
}

static size_t batch_tokens(const Batch *batch) {
    return batch->count ? batch->ends[batch->count - 1] : 0;
}

static void batch_add(Batch *batch, size_t text, const Tokens *tokens) {
    size_t first = batch_tokens(batch);
    memcpy(batch->ids + first, tokens->ids.data, tokens->ids.size);
    batch->texts[batch->count] = text;
    batch->ends[batch->count++] = first + tokens_count(tokens);
}

static void batch_run(Batch *batch, Encoding *encoding, Task *task) {
    size_t width = encoder_width(encoding->encoder);
    bert_run(&encoding->encoder->bert, batch->ids, batch->ends, batch->count, batch->workspace,
             batch->capacity, batch->vectors);
    for (size_t i = 0; i < batch->count; i++)
        memcpy(encoding->vectors + batch->texts[i] * width, batch->vectors + i * width,
               width * sizeof(float));
    size_t done = atomic_fetch_add(&encoding->done, batch->count) + batch->count;
    task_report(task, (double)done / (double)encoding->texts->count);
    batch->count = 0;
}

static void encode_share(Encoding *encoding, Task *task) {
    const Encoder *encoder = encoding->encoder;
    Batch batch = {0};
    Tokens tokens = {0};
    Error error;
    bool ok = batch_create(encoder, &batch, &error);
    while (ok && !task_canceled(task) && !encoding->out_of_memory) {
        size_t text = encoding->next++;
        if (text >= encoding->texts->count)
            break;
        ok = tokenize(&encoder->tokenizer, text_list_bytes(encoding->texts, text),
                      encoder->token_limit, &tokens, &error);
        if (ok && batch_tokens(&batch) + tokens_count(&tokens) > batch.capacity)
            batch_run(&batch, encoding, task);
        if (ok)
            batch_add(&batch, text, &tokens);
        encoding->cut[text] = tokens.cut;
    }
    if (!ok)
        encoding->out_of_memory = true;
    else if (batch.count > 0 && !task_canceled(task))
        batch_run(&batch, encoding, task);
    tokens_free(&tokens);
    batch_free(&batch);
}

static bool check_finite(const float *values, size_t count, Error *error) {
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return FAIL(error, ERROR_INTERNAL, "bad_encoder",
                        "The encoder's weights are damaged: it gives a text no finite vector.");
    return true;
}

bool encoder_run(const Encoder *encoder, const TextList *texts, float *vectors, bool *cut,
                 Task *task) {
    Encoding encoding = {.encoder = encoder, .texts = texts, .vectors = vectors, .cut = cut};
    int threads = (int)size_min((size_t)task->threads, texts->count / TEXTS_PER_THREAD + 1);
#pragma omp parallel for schedule(static, 1) num_threads(threads)
    for (int thread = 0; thread < threads; thread++)
        encode_share(&encoding, task);
    return (!encoding.out_of_memory || FAIL_MEMORY(&task->error)) && task_check(task) &&
           check_finite(vectors, texts->count * encoder_width(encoder), &task->error);
}

size_t encoder_memory(const Encoder *encoder, int threads) {
    size_t capacity = batch_capacity(encoder);
    size_t batch = capacity * (encoder_width(encoder) * sizeof(float) + 3 * sizeof(size_t));
    return (size_t)threads *
           (bert_workspace_bytes(&encoder->bert, capacity) + batch + TOKENIZER_BYTES);
}

void encoder_free(Encoder *encoder) {
    tokenizer_free(&encoder->tokenizer);
    bert_free(&encoder->bert);
}
