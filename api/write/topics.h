/* What documents say of a result's free text. Each writes members of an object other than its
 * first, or nothing if the result has no text. */
#pragma once

#include "api/result/result.h"

static inline size_t topic_of_cluster(const Result *result, size_t cluster) {
    return result->branch_of_cluster ? (size_t)result->branch_of_cluster[cluster] : cluster;
}

/* `keywords` and `typical_texts`. A topic is a branch of the tree or, without a tree, a cluster. */
void topic_write(Sink *sink, const Result *result, size_t topic);

/* `encoder`: what made the vectors. */
void encoder_write(Sink *sink, const Result *result);
