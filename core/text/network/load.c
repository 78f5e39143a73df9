/* Lays out the tensors of a network as its kernels read them. */
#include <math.h>
#include <string.h>

#include "core/base/memory.h"
#include "core/text/network/bert.h"

enum { CACHE_LINE = 64, FARTHEST_BUCKETED = 128 };

typedef struct {
    Bert *bert;
    TensorReader *read;
    const void *source;
    Error *error;
} Loading;

static float *read_tensor(const Loading *loading, TensorName name) {
    return loading->read(loading->source, name, loading->error);
}

static float *read_padded(const Loading *loading, TensorName name) {
    float *values = read_tensor(loading, name), *wider = NULL;
    if (values && NEW_ZEROED(wider, padded(name.cols), loading->error))
        memcpy(wider, values, name.cols * sizeof *values);
    free(values);
    return wider;
}

static bool load_norm(const Loading *loading, BertPart part, size_t layer, Norm *norm) {
    size_t width = loading->bert->shape.width;
    norm->gain = read_padded(loading, (TensorName){part, layer, false, 0, width});
    norm->shift =
        norm->gain ? read_padded(loading, (TensorName){part, layer, true, 0, width}) : NULL;
    return norm->shift != NULL;
}

static bool create_linear(const Loading *loading, size_t inputs, size_t outputs, Linear *linear) {
    *linear = (Linear){.inputs = padded(inputs), .outputs = padded(outputs)};
    size_t bytes = linear->inputs * linear->outputs * loading->bert->kernels->weight_bytes;
    linear->weights = aligned_alloc(CACHE_LINE, bytes);
    if (!linear->weights)
        return FAIL_MEMORY(loading->error);
    memset(linear->weights, 0, bytes);
    return NEW_ZEROED(linear->bias, linear->outputs, loading->error);
}

/* One layer may hold `parts` in a row, from the one named on. */
static bool load_linear(const Loading *loading, TensorName name, size_t parts, Linear *linear) {
    bool ok = true;
    for (size_t part = 0; ok && part < parts; part++, name.part++) {
        float *weights = read_tensor(loading, name);
        TensorName bias_name = {name.part, name.layer, true, 0, name.rows};
        float *bias = weights ? read_tensor(loading, bias_name) : NULL;
        ok = bias && (part > 0 || create_linear(loading, name.cols, parts * name.rows, linear));
        for (size_t row = 0, output = part * name.rows; ok && row < name.rows; row++, output++) {
            loading->bert->kernels->pack(linear, output, weights + row * name.cols, name.cols);
            linear->bias[output] = bias[row];
        }
        free(weights);
        free(bias);
    }
    return ok;
}

static bool load_layer(const Loading *loading, size_t i) {
    BertLayer *layer = &loading->bert->layers[i];
    size_t width = loading->bert->shape.width, inner = loading->bert->shape.inner_width;
    return load_linear(loading, (TensorName){PART_QUERY, i, false, width, width}, 3,
                       &layer->projections) &&
           load_linear(loading, (TensorName){PART_MIX, i, false, width, width}, 1, &layer->mix) &&
           load_norm(loading, PART_MIX_NORM, i, &layer->mix_norm) &&
           load_linear(loading, (TensorName){PART_WIDEN, i, false, inner, width}, 1,
                       &layer->widen) &&
           load_linear(loading, (TensorName){PART_NARROW, i, false, width, inner}, 1,
                       &layer->narrow) &&
           load_norm(loading, PART_NARROW_NORM, i, &layer->narrow_norm);
}

static float *read_table(const Loading *loading, BertPart part, size_t rows) {
    return read_tensor(loading, (TensorName){part, 0, false, rows, loading->bert->shape.width});
}

/* Every token is of the first type, so that type's row is added to the positions once. */
static bool load_tables(const Loading *loading) {
    Bert *bert = loading->bert;
    const BertShape *shape = &bert->shape;
    bert->words = read_table(loading, PART_WORDS, shape->vocabulary);
    bert->positions = bert->words ? read_table(loading, PART_POSITIONS, shape->positions) : NULL;
    if (!bert->positions || shape->types == 0)
        return bert->positions != NULL;
    float *types = read_table(loading, PART_TYPES, shape->types);
    if (!types)
        return false;
    for (size_t i = 0; i < shape->positions * shape->width; i++)
        bert->positions[i] += types[i % shape->width];
    free(types);
    return true;
}

/* Half of the buckets are for keys after the query. Of each half, half are single distances, and
 * the others widen geometrically. */
static size_t bucket_of(size_t distance, bool after, size_t buckets) {
    size_t half = buckets / 2, exact = half / 2;
    if (distance >= exact) {
        float reach = logf((float)distance / (float)exact) / logf((float)FARTHEST_BUCKETED / exact);
        distance = size_min(exact + (size_t)(reach * (float)(half - exact)), half - 1);
    }
    return after * half + distance;
}

static bool load_distances(const Loading *loading) {
    Bert *bert = loading->bert;
    const BertShape *shape = &bert->shape;
    if (shape->buckets == 0)
        return true;
    size_t middle = shape->positions - 1, span = 2 * middle + 1;
    float *table =
        read_tensor(loading, (TensorName){PART_DISTANCES, 0, false, shape->buckets, shape->heads});
    bool ok = table && NEW(bert->distance_bias, shape->heads * span, loading->error);
    for (size_t at = 0; ok && at < span; at++) {
        size_t bucket =
            bucket_of(at > middle ? at - middle : middle - at, at > middle, shape->buckets);
        for (size_t head = 0; head < shape->heads; head++)
            bert->distance_bias[head * span + at] = table[bucket * shape->heads + head];
    }
    free(table);
    return ok;
}

bool bert_load(Bert *bert, const BertShape *shape, const NetworkKernels *kernels,
               TensorReader *read, const void *source, Error *error) {
    *bert = (Bert){.shape = *shape, .kernels = kernels};
    Loading loading = {bert, read, source, error};
    bool ok = load_tables(&loading) && load_distances(&loading) &&
              load_norm(&loading, PART_FIRST_NORM, 0, &bert->first_norm) &&
              NEW_ZEROED(bert->layers, shape->layers, error);
    for (size_t i = 0; ok && i < shape->layers; i++)
        ok = load_layer(&loading, i);
    if (!ok)
        bert_free(bert);
    return ok;
}

static void free_linear(Linear *linear) {
    free(linear->weights);
    free(linear->bias);
}

static void free_norm(Norm *norm) {
    free(norm->gain);
    free(norm->shift);
}

void bert_free(Bert *bert) {
    for (size_t i = 0; bert->layers && i < bert->shape.layers; i++) {
        BertLayer *layer = &bert->layers[i];
        free_linear(&layer->projections);
        free_linear(&layer->mix);
        free_linear(&layer->widen);
        free_linear(&layer->narrow);
        free_norm(&layer->mix_norm);
        free_norm(&layer->narrow_norm);
    }
    free(bert->layers);
    free(bert->words);
    free(bert->positions);
    free(bert->distance_bias);
    free_norm(&bert->first_norm);
    *bert = (Bert){0};
}
