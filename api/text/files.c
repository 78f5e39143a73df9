#include "api/text/files.h"

#include <stdarg.h>
#include <stdio.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

enum { TOKENS_MIN = 3, TOKENS_MAX = 512 };

const char *encoder_file_name(EncoderFile file) {
    static const char *const NAMES[FILE_COUNT] = {
        [FILE_CONFIG] = "config.json",
        [FILE_TOKENIZER] = "tokenizer.json",
        [FILE_WEIGHTS] = "model.safetensors",
        [FILE_MODULES] = "modules.json",
        [FILE_SENTENCES] = "sentence_bert_config.json",
        [FILE_POOLING] = "1_Pooling/config.json",
    };
    return NAMES[file];
}

void encoder_fault(Error *error, EncoderFile file, const char *format, ...) {
    char fault[ERROR_DETAIL_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fault, sizeof fault, format, arguments);
    va_end(arguments);
    error_set(error, ERROR_CONFLICT, "bad_encoder", "%s %s.", encoder_file_name(file), fault);
}

bool encoder_file_parse(Bytes text, EncoderFile file, json_t **json, Error *error) {
    json_error_t fault;
    *json = json_loadb(text.data, text.size, JSON_ALLOW_NUL, &fault);
    if (*json)
        return true;
    if (json_error_code(&fault) == json_error_out_of_memory)
        return FAIL_MEMORY(error);
    return FAIL_FILE(error, file, "is damaged: its JSON breaks off on line %d", fault.line);
}

static bool parse_files(const Bytes files[FILE_COUNT], json_t *json[FILE_COUNT], Error *error) {
    for (EncoderFile file = 0; file < FILE_COUNT; file++) {
        if (!files[file].data && file < FILE_MODULES)
            return FAIL_FILE(error, file, "is missing");
        if (files[file].data && bytes_start(files[file], "version https://git-lfs"))
            return FAIL_FILE(error, file, "only points to a file in Git LFS; run `git lfs pull`");
        if (files[file].data && file != FILE_WEIGHTS &&
            !encoder_file_parse(files[file], file, &json[file], error))
            return false;
    }
    return true;
}

/* A step that Kith left out would give other vectors than the model's authors meant. */
static bool check_modules(const json_t *modules, Error *error) {
    for (size_t i = 0; i < json_array_size(modules); i++) {
        Bytes type = bytes_of(member_text(json_array_get(modules, i), "type"));
        if (!bytes_finish(type, ".Transformer") && !bytes_finish(type, ".Pooling") &&
            !bytes_finish(type, ".Normalize"))
            return FAIL_FILE(error, FILE_MODULES, "has the step \"%s\", which Kith does not run",
                             excerpt(type).text);
    }
    return true;
}

static bool read_pooling(json_t *config, Pooling *pooling, Error *error) {
    const char *key;
    json_t *value;
    size_t modes = 0;
    json_object_foreach(config, key, value) {
        modes += bytes_start(bytes_of(key), "pooling_mode") &&
                 (json_is_true(value) || json_is_string(value) || json_is_array(value));
    }
    bool first = json_is_true(json_object_get(config, "pooling_mode_cls_token")) ||
                 member_is(config, "pooling_mode", "cls");
    bool mean = json_is_true(json_object_get(config, "pooling_mode_mean_tokens")) ||
                member_is(config, "pooling_mode", "mean");
    *pooling = first ? POOL_FIRST : POOL_MEAN;
    return !config || (modes == 1 && (first || mean)) ||
           FAIL_FILE(error, FILE_POOLING, "pools by neither the mean nor the first token");
}

/* The limit that the model was trained to, or else that of its tokenizer, or of its positions. */
static bool read_limit(Encoder *encoder, json_t *const json[FILE_COUNT], Error *error) {
    const BertShape *shape = &encoder->bert.shape;
    const json_t *truncation = json_object_get(json[FILE_TOKENIZER], "truncation");
    size_t limit;
    if (!json_to_count(json_object_get(json[FILE_SENTENCES], "max_seq_length"), INT32_MAX,
                       &limit) &&
        !json_to_count(json_object_get(truncation, "max_length"), INT32_MAX, &limit))
        limit = TOKENS_MAX;
    encoder->token_limit =
        size_min(size_min(limit, TOKENS_MAX), shape->positions - shape->first_position);
    return encoder->token_limit >= TOKENS_MIN ||
           FAIL_FILE(error, FILE_CONFIG, "or the tokenizer leaves a text no room for a token");
}

static bool check_vocabulary(const Encoder *encoder, Error *error) {
    return encoder->tokenizer.ids <= encoder->bert.shape.vocabulary ||
           FAIL_FILE(error, FILE_TOKENIZER,
                     "is another model's: it has %zu tokens, and this has %zu",
                     encoder->tokenizer.ids, encoder->bert.shape.vocabulary);
}

bool encoder_read(Encoder *encoder, const Bytes files[FILE_COUNT], const NetworkKernels *kernels,
                  Error *error) {
    *encoder = (Encoder){0};
    json_t *json[FILE_COUNT] = {0};
    Pooling pooling;
    bool ok = parse_files(files, json, error) && check_modules(json[FILE_MODULES], error) &&
              read_pooling(json[FILE_POOLING], &pooling, error) &&
              network_read(&encoder->bert, json[FILE_CONFIG], pooling, files[FILE_WEIGHTS], kernels,
                           error) &&
              tokenizer_read(&encoder->tokenizer, json[FILE_TOKENIZER], error) &&
              check_vocabulary(encoder, error) && read_limit(encoder, json, error);
    for (EncoderFile file = 0; file < FILE_COUNT; file++)
        json_decref(json[file]);
    if (!ok)
        encoder_free(encoder);
    return ok;
}
