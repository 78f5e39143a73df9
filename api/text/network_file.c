/* Reads config.json, and finds each tensor under the name that its family of models gives it. */
#include <stdio.h>

#include "api/read/text/unicode.h"
#include "api/text/safetensors.h"
#include "core/base/memory.h"

enum { COUNT_MAX = 1 << 24, LAYERS_MAX = 256, NAME_SIZE = 128, BUCKETS = 32 };

typedef struct {
    const char *type, *prefix; /* a model with a task's head has the prefix before each name */
    bool counts_from_padding;  /* positions start after the id of the padding token */
    bool has_distances;        /* and then no types of token */
    const char *attention[PART_WIDEN - PART_QUERY];
} Family;

#define BERT_ATTENTION                                                                             \
    { "self.query", "self.key", "self.value", "output.dense", "output.LayerNorm" }

static const Family FAMILIES[] = {
    {"bert", "bert.", false, false, BERT_ATTENTION},
    {"xlm-roberta", "roberta.", true, false, BERT_ATTENTION},
    {"mpnet", "mpnet.", true, true, {"attn.q", "attn.k", "attn.v", "attn.o", "LayerNorm"}},
};

static const char *const PART_NAMES[PART_COUNT] = {
    [PART_WORDS] = "embeddings.word_embeddings",
    [PART_POSITIONS] = "embeddings.position_embeddings",
    [PART_TYPES] = "embeddings.token_type_embeddings",
    [PART_DISTANCES] = "encoder.relative_attention_bias",
    [PART_FIRST_NORM] = "embeddings.LayerNorm",
    [PART_WIDEN] = "intermediate.dense",
    [PART_NARROW] = "output.dense",
    [PART_NARROW_NORM] = "output.LayerNorm",
};

typedef struct {
    Safetensors file;
    const Family *family;
} Weights;

/* The first models called a normalisation's tensors gamma and beta. */
static void spell(const Family *family, TensorName name, bool prefixed, bool old, char *text) {
    static const char *const ENDS[2][2] = {{"weight", "bias"}, {"gamma", "beta"}};
    char layer[NAME_SIZE / 2] = "";
    const char *part = PART_NAMES[name.part];
    if (name.part >= PART_QUERY)
        snprintf(layer, sizeof layer, "encoder.layer.%zu.%s", name.layer, part ? "" : "attention.");
    snprintf(text, NAME_SIZE, "%s%s%s.%s", prefixed ? family->prefix : "", layer,
             part ? part : family->attention[name.part - PART_QUERY], ENDS[old][name.bias]);
}

static float *read_tensor(const void *source, TensorName name, Error *error) {
    const Weights *weights = source;
    char text[NAME_SIZE];
    for (int way = 3; way >= 0; way--) {
        spell(weights->family, name, way & 1, way & 2, text);
        if (json_object_get(weights->file.header, text))
            break;
    }
    return safetensors_read(&weights->file, text, name.rows, name.cols, error);
}

static bool find_family(const json_t *config, const Family **family, Error *error) {
    for (size_t i = 0; i < sizeof FAMILIES / sizeof *FAMILIES; i++)
        if (member_is(config, "model_type", FAMILIES[i].type)) {
            *family = &FAMILIES[i];
            return true;
        }
    return FAIL_FILE(error, FILE_CONFIG,
                     "describes a model of type \"%s\", and Kith runs bert, xlm-roberta and mpnet",
                     excerpt_of(member_text(config, "model_type")).text);
}

static bool require_setting(const json_t *config, const char *name, const char *value,
                            Error *error) {
    return !json_object_get(config, name) || member_is(config, name, value) ||
           FAIL_FILE(error, FILE_CONFIG, "has a %s other than \"%s\", which Kith does not run",
                     name, value);
}

static bool read_size(const json_t *config, const char *name, size_t *size, Error *error) {
    return (json_to_count(json_object_get(config, name), COUNT_MAX, size) && *size > 0) ||
           FAIL_FILE(error, FILE_CONFIG, "has no valid %s", name);
}

static bool read_shape(const json_t *config, const Family *family, BertShape *shape, Error *error) {
    const json_t *epsilon = json_object_get(config, "layer_norm_eps");
    shape->epsilon = json_is_number(epsilon) ? (float)json_number_value(epsilon) : 1e-12F;
    shape->buckets = family->has_distances ? BUCKETS : 0;
    bool ok =
        read_size(config, "vocab_size", &shape->vocabulary, error) &&
        read_size(config, "max_position_embeddings", &shape->positions, error) &&
        read_size(config, "hidden_size", &shape->width, error) &&
        read_size(config, "intermediate_size", &shape->inner_width, error) &&
        read_size(config, "num_attention_heads", &shape->heads, error) &&
        read_size(config, "num_hidden_layers", &shape->layers, error) &&
        (family->has_distances || read_size(config, "type_vocab_size", &shape->types, error)) &&
        (!family->counts_from_padding ||
         read_size(config, "pad_token_id", &shape->first_position, error));
    shape->first_position += family->counts_from_padding;
    return ok && ((shape->width % shape->heads == 0 && shape->layers <= LAYERS_MAX &&
                   shape->first_position < shape->positions) ||
                  FAIL_FILE(error, FILE_CONFIG, "has sizes that do not fit each other"));
}

/* Tensors may overlap, so a small file could otherwise ask for any amount of memory. */
static bool check_size(const BertShape *shape, Bytes data, Error *error) {
    size_t layer = shape->width * (4 * shape->width + 2 * shape->inner_width);
    return size_product(layer, shape->layers) <= data.size / 2 ||
           FAIL_FILE(error, FILE_WEIGHTS, "is cut short, or is a smaller model's than config.json");
}

bool network_read(Bert *bert, const json_t *config, Pooling pooling, Bytes weights,
                  const NetworkKernels *kernels, Error *error) {
    Weights source = {0};
    BertShape shape = {.pooling = pooling};
    bool ok = find_family(config, &source.family, error) &&
              require_setting(config, "hidden_act", "gelu", error) &&
              require_setting(config, "position_embedding_type", "absolute", error) &&
              read_shape(config, source.family, &shape, error) &&
              safetensors_open(&source.file, weights, error) &&
              check_size(&shape, source.file.data, error) &&
              bert_load(bert, &shape, kernels, read_tensor, &source, error);
    safetensors_close(&source.file);
    return ok;
}
