/* Vectors from word statistics, for want of an encoder: the TF-IDF of words and of their runs of
 * four characters, on its main axes (latent semantic analysis; Deerwester et al., 1990). */
#pragma once

#include <stdint.h>

#include "core/base/task.h"
#include "core/base/text_list.h"

enum { WORD_AXES_MAX = 100, WORD_TERMS_MAX = 30000, STATISTICS_BYTES_READ = 8192 };

/* Only terms that several texts have are kept, and only as hashes. */
typedef struct {
    size_t terms, axes;
    uint64_t *hashes; /* a term; ascending */
    float *weights;   /* a term: the more, the rarer it is */
    float *along;     /* a term: its coordinate on each axis */
} WordStatistics;

/* The last coordinate is 1 for a text without a known term, and 0 for the others. */
static inline size_t word_statistics_width(const WordStatistics *statistics) {
    return statistics->axes + 1;
}

/* The texts are distinct, and their order plays no part. */
bool word_statistics_fit(const TextList *texts, WordStatistics *statistics, Task *task);

/* Fills a vector of unit length for each text. */
bool word_statistics_run(const WordStatistics *statistics, const TextList *texts, float *vectors,
                         Task *task);

/* An upper estimate of the bytes that fitting and running hold, beside their arguments. */
size_t word_statistics_memory(size_t texts, size_t text_bytes);

bool word_statistics_copy(WordStatistics *copy, const WordStatistics *statistics, Error *error);
void word_statistics_free(WordStatistics *statistics);
