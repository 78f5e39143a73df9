/* From a graph to its best partition: proposals, one score, a verdict, and labels for every node.
 */
#pragma once

#include "core/base/options.h"
#include "core/tree/ranking.h"

typedef struct {
    Overview overview;
    Proposals proposals;
    Ranking ranking; /* within `max_clusters`, or the number given if that is more */

    int32_t *labels;  /* a node of the data; no cluster is empty */
    float *certainty; /* a node: a model's probability for its label; may be NULL */
    size_t clusters;
    double score; /* on the scale of the ranking */
    Structure structure;
    size_t unlimited; /* the number that would have been chosen without `max_clusters` */
} Answer;

/* The data has two or more nodes, and at least `clusters`. The sizes are not looked at. */
bool answer_find(const DataGraph *data, const Options *options, Answer *answer, Task *task);

/* Takes the best offer, or the best with `clusters`. `labels` stays NULL if there is none. The
 * answer borrows the offers. */
bool answer_take_offer(const DataGraph *data, const Options *options, const Offers *offers,
                       Answer *answer, Task *task);

void answer_free(Answer *answer);
