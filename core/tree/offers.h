/* Partitions that a model of the rows has found and scored itself. They stand in for the graph's
 * own proposals where its score would mislead, as it does among categories. */
#pragma once

#include "core/tree/tree.h"

typedef struct {
    int32_t *labels;  /* a node; no cluster is empty */
    float *certainty; /* a node: the model's probability for its label; may be NULL */
    size_t clusters;
    double score; /* at least 0; higher is better */
} Offer;

enum { OFFERS_MAX = 64 };

typedef struct {
    Offer items[OFFERS_MAX];
    size_t count;
    Structure
        structure; /* of the best offer, or of the one with the clusters that were asked for */
} Offers;

void offers_free(Offers *offers);
