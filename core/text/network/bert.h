/* The forward pass of BERT (Devlin et al., 2019), pooled to one vector a text as in Sentence-BERT
 * (Reimers and Gurevych, 2019). The tokens of several texts run together, without padding. */
#pragma once

#include <stdint.h>

#include "core/base/error.h"
#include "core/text/network/kernels.h"

/* These numbers go into an encoder's digest. */
typedef enum { POOL_MEAN, POOL_FIRST } Pooling;

typedef struct {
    size_t vocabulary, positions, types; /* rows of the three tables; `types` may be 0 */
    size_t first_position;               /* the row of a text's first token */
    size_t width, inner_width, heads, layers;
    size_t buckets; /* of MPNet's bias by distance (Song et al., 2020); 0 if there is none */
    float epsilon;
    Pooling pooling;
} BertShape;

typedef enum {
    PART_WORDS,
    PART_POSITIONS,
    PART_TYPES,
    PART_DISTANCES,
    PART_FIRST_NORM,
    PART_QUERY, /* this and those that follow are in each layer */
    PART_KEY,
    PART_VALUE,
    PART_MIX,
    PART_MIX_NORM,
    PART_WIDEN,
    PART_NARROW,
    PART_NARROW_NORM,
    PART_COUNT,
} BertPart;

typedef struct {
    BertPart part;
    size_t layer;
    bool bias;         /* the part's bias, and not its weights */
    size_t rows, cols; /* `rows` is 0 for a vector; a dense layer has a row for each output */
} TensorName;

/* Gives the finite values of a tensor, to be released with free(); or NULL with `error` set. */
typedef float *TensorReader(const void *source, TensorName name, Error *error);

typedef struct {
    Linear projections, mix, widen, narrow; /* the first gives queries, keys and values */
    Norm mix_norm, narrow_norm;
} BertLayer;

typedef struct {
    BertShape shape;
    const NetworkKernels *kernels;
    float *words, *positions;
    float *distance_bias; /* a head: from 1 - positions to positions - 1; or NULL */
    Norm first_norm;
    BertLayer *layers;
} Bert;

/* `width` is a multiple of `heads`, and no size but those named is 0. */
bool bert_load(Bert *bert, const BertShape *shape, const NetworkKernels *kernels,
               TensorReader *read, const void *source, Error *error);
void bert_free(Bert *bert);

/* The bytes of working memory for up to `tokens` tokens at once. */
size_t bert_workspace_bytes(const Bert *bert, size_t tokens);

/* Fills a vector of unit length for each of `count` texts, whose tokens end at `ends`. The
 * workspace is for `capacity` tokens, and starts zeroed. */
void bert_run(const Bert *bert, const uint32_t *ids, const size_t *ends, size_t count,
              void *workspace, size_t capacity, float *vectors);
