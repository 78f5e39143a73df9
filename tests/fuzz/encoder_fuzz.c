/* The input is a model's config.json and tokenizer.json, each ended by the byte 0xFF, and then its
 * weights. An encoder that can be read is run. */
#include "api/text/files.h"
#include "core/base/memory.h"
#include "tests/fuzz/exercise.h"

static void run(const Encoder *encoder) {
    static const char *const TEXTS[] = {"", "a b", "a a a b b b a b a b ä 我"};
    enum { COUNT = sizeof TEXTS / sizeof *TEXTS };
    Task task;
    TextList texts = {0};
    float *vectors;
    bool cut[COUNT];
    task_init(&task, 1);
    bool ok = NEW(vectors, COUNT * encoder_width(encoder), &task.error);
    for (size_t i = 0; ok && i < COUNT; i++)
        ok = text_list_add(&texts, bytes_of(TEXTS[i]), &task.error);
    if (ok && !encoder_run(encoder, &texts, vectors, cut, &task) &&
        strcmp(task.error.code, "bad_encoder") != 0)
        abort();
    text_list_free(&texts);
    free(vectors);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes files[FILE_COUNT] = {0}, rest = {(const char *)data, size};
    for (EncoderFile file = 0; file < FILE_WEIGHTS; file++) {
        const char *mark = bytes_find(rest, "\xFF");
        if (!mark)
            return 0;
        files[file] = bytes_between(rest.data, mark);
        rest = bytes_after(rest, files[file].size + 1);
    }
    files[FILE_WEIGHTS] = rest;
    const NetworkKernels *kernels[NETWORK_KERNELS_MAX];
    size_t sets = network_kernels_available(kernels);
    Encoder encoder;
    Error error;
    if (encoder_read(&encoder, files, kernels[size % sets], &error)) {
        run(&encoder);
        encoder_free(&encoder);
    }
    return 0;
}
