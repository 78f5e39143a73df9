/* Agglomerative clustering of a sketch's nodes. Groups that share an edge merge before any others,
 * which then go by Ward's distance. */
#pragma once

#include "core/partition/sketch.h"

typedef enum {
    MERGE_WARD,     /* least Ward's distance over the normalised weight between the two */
    MERGE_NCUT,     /* most gain in the normalised cut */
    MERGE_SMALLEST, /* the smallest group joins its partner under MERGE_WARD */
} MergeRule;

/* A group has the number of one of its nodes. */
typedef struct {
    uint32_t kept, gone;
    float kept_strength, gone_strength; /* 1 less its conductance over that of its last merge */
    bool touching;
    double cost;
} Merge;

typedef struct Group Group;
typedef struct Entrant Entrant;

typedef struct {
    const Sketch *sketch; /* borrowed */
    MergeRule rule;
    const int32_t *fences; /* a node; if set, only groups with the same one merge */
    double *sizes;         /* a group, as MERGE_SMALLEST counts: at first its rows */
    double small_under;    /* MERGE_SMALLEST stops once no group is smaller; at first infinite */
    Merge *merges;         /* in order */
    size_t count;

    Group *groups;
    Graph edges; /* a copy of the sketch's, in which those of a group are added up */
    Matrix centers;
    uint32_t *group_of, *touched, *alive;
    Entrant *winners; /* a tournament of the bids, with the next to merge at 1 */
    double *shared;
} Merger;

bool merger_create(Merger *merger, const Sketch *sketch, MergeRule rule, Error *error);
void merger_free(Merger *merger);

/* Merges until that many groups are left, or none can. It may go on later with wider fences. */
bool merger_run(Merger *merger, size_t groups, Task *task);

/* Fills each node's group after the first `merges`, numbered from 0 without gaps. */
void merger_labels(const Merger *merger, size_t merges, int32_t *labels);
