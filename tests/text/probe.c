/* Shows tests and benchmarks what the command line does not. It reads texts that each end in the
 * byte 0xFF, and uses the encoder that KITH_ENCODER names.
 *
 *     probe tokens                   a line of ids for each text
 *     probe vectors THREADS          their vectors in single precision; the seconds go to stderr
 */
#include <stdio.h>

#include "api/text/shelf.h"
#include "core/base/memory.h"

static bool read_texts(TextList *texts, Error *error) {
    char *line = NULL;
    size_t capacity = 0;
    bool ok = true;
    for (ssize_t size; ok && (size = getdelim(&line, &capacity, 0xFF, stdin)) > 0;)
        ok = text_list_add(texts, (Bytes){line, (size_t)size - 1}, error);
    free(line);
    return ok;
}

static bool print_tokens(const Encoder *encoder, const TextList *texts, Error *error) {
    Tokens tokens = {0};
    bool ok = true;
    for (size_t text = 0; ok && text < texts->count; text++) {
        ok = tokenize(&encoder->tokenizer, text_list_bytes(texts, text), encoder->token_limit,
                      &tokens, error);
        for (size_t i = 0; ok && i < tokens_count(&tokens); i++)
            printf("%u ", BUFFER_ITEMS(&tokens.ids, uint32_t)[i]);
        putchar('\n');
    }
    tokens_free(&tokens);
    return ok;
}

static bool print_vectors(const Encoder *encoder, const TextList *texts, Task *task) {
    float *vectors = NULL;
    bool *cut = NULL;
    size_t count = texts->count * encoder_width(encoder);
    double began = clock_ms();
    bool ok = NEW(vectors, count, &task->error) && NEW(cut, texts->count, &task->error) &&
              encoder_run(encoder, texts, vectors, cut, task);
    if (ok) {
        fprintf(stderr, "%f %s\n", (clock_ms() - began) / 1000, encoder->bert.kernels->name);
        fwrite(vectors, sizeof *vectors, count, stdout);
    }
    free(vectors);
    free(cut);
    return ok;
}

int main(int argc, char **argv) {
    Task task;
    task_init(&task, argc > 2 ? (int)strtol(argv[2], NULL, 10) : 1);
    TextList texts = {0};
    const NamedEncoder *named;
    bool ok = encoder_get(&named, &task.error) &&
              (named || FAIL(&task.error, ERROR_CONFLICT, "no_encoder", "There is no encoder.")) &&
              read_texts(&texts, &task.error) &&
              (argc > 2 ? print_vectors(&named->encoder, &texts, &task)
                        : print_tokens(&named->encoder, &texts, &task.error));
    text_list_free(&texts);
    if (!ok)
        fprintf(stderr, "%s\n", task.error.detail);
    return !ok;
}
