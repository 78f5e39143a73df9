/* An encoder from the files of its folder, as the model hub publishes them. They are not trusted.
 */
#pragma once

#include <jansson.h>

#include "core/text/encoder.h"

typedef enum {
    FILE_CONFIG,
    FILE_TOKENIZER,
    FILE_WEIGHTS,
    FILE_MODULES, /* this and those that follow may be absent */
    FILE_SENTENCES,
    FILE_POOLING,
    FILE_COUNT,
} EncoderFile;

/* Its path within the folder. */
const char *encoder_file_name(EncoderFile file);

/* An absent file has no data. The encoder borrows nothing. An error's detail is the end of a
 * sentence, and starts with the name of the file. */
bool encoder_read(Encoder *encoder, const Bytes files[FILE_COUNT], const NetworkKernels *kernels,
                  Error *error);

/* The parts of that. */
bool encoder_file_parse(Bytes text, EncoderFile file, json_t **json, Error *error);
bool tokenizer_read(Tokenizer *tokenizer, const json_t *json, Error *error);
bool network_read(Bert *bert, const json_t *config, Pooling pooling, Bytes weights,
                  const NetworkKernels *kernels, Error *error);

__attribute__((format(printf, 3, 4))) void encoder_fault(Error *error, EncoderFile file,
                                                         const char *format, ...);
#define FAIL_FILE(...) (encoder_fault(__VA_ARGS__), false)

/* "" unless the member is a string. */
static inline const char *member_text(const json_t *object, const char *name) {
    const char *text = json_string_value(json_object_get(object, name));
    return text ? text : "";
}

static inline bool member_is(const json_t *object, const char *name, const char *text) {
    return strcmp(member_text(object, name), text) == 0;
}

/* False unless the value is a whole number from 0 to `most`. */
static inline bool json_to_count(const json_t *value, size_t most, size_t *count) {
    *count = (size_t)json_integer_value(value);
    return json_is_integer(value) && *count <= most;
}
