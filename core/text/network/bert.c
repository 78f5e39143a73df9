#include "core/text/network/bert.h"

#include <math.h>
#include <string.h>

#include "core/base/memory.h"

enum { CACHE_LINE = 64 };

/* Rows that pass the feed-forward layers together, so that their wide form stays in the cache. */
enum { WIDE_ROWS = 192 };

typedef struct {
    FloatRows state, context, change; /* a token: as wide as the network */
    FloatRows projections;            /* a token: its query, key and value */
    FloatRows wide;
    float *scratch;
} Workspace;

typedef struct {
    size_t rows, narrow, projections, wide, scratch; /* the first counts rows, the others floats */
} WorkspaceSizes;

static WorkspaceSizes sizes_of(const BertShape *shape, size_t tokens) {
    size_t rows = padded(tokens) + PADDING;
    size_t narrow = rows * stride_of(shape->width),
           wide = WIDE_ROWS * stride_of(shape->inner_width);
    size_t attention = attention_scratch(tokens, shape->width / shape->heads);
    return (WorkspaceSizes){rows, narrow, rows * stride_of(3 * shape->width), wide,
                            size_max(attention, size_max(narrow, wide))};
}

size_t bert_workspace_bytes(const Bert *bert, size_t tokens) {
    WorkspaceSizes sizes = sizes_of(&bert->shape, tokens);
    return (3 * sizes.narrow + sizes.projections + sizes.wide + sizes.scratch) * sizeof(float) +
           CACHE_LINE;
}

static Workspace lay_out(const BertShape *shape, char *memory, size_t tokens) {
    WorkspaceSizes sizes = sizes_of(shape, tokens);
    float *narrow = (float *)(memory + -(uintptr_t)memory % CACHE_LINE);
    float *projections = narrow + 3 * sizes.narrow, *wide = projections + sizes.projections;
    size_t stride = stride_of(shape->width);
    return (Workspace){
        .state = {narrow, stride},
        .context = {narrow + sizes.narrow, stride},
        .change = {narrow + 2 * sizes.narrow, stride},
        .projections = {projections, stride_of(3 * shape->width)},
        .wide = {wide, stride_of(shape->inner_width)},
        .scratch = wide + sizes.wide,
    };
}

static void look_up(const Bert *bert, const uint32_t *ids, const size_t *ends, size_t count,
                    const Workspace *work) {
    const BertShape *shape = &bert->shape;
    size_t width = shape->width, bytes = width * sizeof(float), token = 0;
    for (size_t text = 0; text < count; text++)
        for (size_t place = shape->first_position; token < ends[text]; token++, place++) {
            memcpy(rows_at(work->state, token), bert->words + ids[token] * width, bytes);
            memcpy(rows_at(work->context, token), bert->positions + place * width, bytes);
        }
    bert->kernels->add_and_normalize(work->state, work->context, token, width, bert->first_norm,
                                     shape->epsilon);
}

static void attend(const Bert *bert, size_t first, size_t count, const Workspace *work) {
    const BertShape *shape = &bert->shape;
    size_t width = shape->width / shape->heads, middle = shape->positions - 1;
    for (size_t head = 0, col = 0; head < shape->heads; head++, col += width)
        bert->kernels->attend(
            rows_from(work->projections, first, col),
            rows_from(work->projections, first, shape->width + col),
            rows_from(work->projections, first, 2 * shape->width + col), count, width,
            bert->distance_bias ? bert->distance_bias + head * (2 * middle + 1) + middle : NULL,
            rows_from(work->context, first, col), work->scratch);
}

static void feed_forward(const Bert *bert, const BertLayer *layer, FloatRows state, size_t count,
                         const Workspace *work) {
    const NetworkKernels *kernels = bert->kernels;
    kernels->linear(&layer->widen, state, count, true, work->wide, work->scratch);
    kernels->linear(&layer->narrow, work->wide, count, false, work->change, work->scratch);
    kernels->add_and_normalize(state, work->change, count, bert->shape.width, layer->narrow_norm,
                               bert->shape.epsilon);
}

static void run_layer(const Bert *bert, const BertLayer *layer, const size_t *ends, size_t count,
                      const Workspace *work) {
    const NetworkKernels *kernels = bert->kernels;
    size_t tokens = ends[count - 1];
    kernels->linear(&layer->projections, work->state, tokens, false, work->projections,
                    work->scratch);
    for (size_t text = 0, first = 0; text < count; first = ends[text++])
        attend(bert, first, ends[text] - first, work);
    kernels->linear(&layer->mix, work->context, tokens, false, work->change, work->scratch);
    kernels->add_and_normalize(work->state, work->change, tokens, bert->shape.width,
                               layer->mix_norm, bert->shape.epsilon);
    for (size_t first = 0; first < tokens; first += WIDE_ROWS)
        feed_forward(bert, layer, rows_from(work->state, first, 0),
                     size_min(WIDE_ROWS, tokens - first), work);
}

static void pool(FloatRows tokens, size_t count, size_t width, float *restrict vector) {
    memset(vector, 0, width * sizeof *vector);
    for (size_t token = 0; token < count; token++)
        for (size_t col = 0; col < width; col++)
            vector[col] += rows_at(tokens, token)[col];
    double squares = 0;
    for (size_t col = 0; col < width; col++)
        squares += (double)vector[col] * vector[col];
    double length = sqrt(squares);
    for (size_t col = 0; col < width; col++)
        vector[col] = (float)(vector[col] / length);
}

void bert_run(const Bert *bert, const uint32_t *ids, const size_t *ends, size_t count,
              void *workspace, size_t capacity, float *vectors) {
    const BertShape *shape = &bert->shape;
    Workspace work = lay_out(shape, workspace, capacity);
    look_up(bert, ids, ends, count, &work);
    for (size_t layer = 0; layer < shape->layers; layer++)
        run_layer(bert, &bert->layers[layer], ends, count, &work);
    for (size_t text = 0, first = 0; text < count; first = ends[text++])
        pool(rows_from(work.state, first, 0), shape->pooling == POOL_FIRST ? 1 : ends[text] - first,
             shape->width, vectors + text * shape->width);
}
