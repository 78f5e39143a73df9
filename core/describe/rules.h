/* For each branch of the tree, a few conditions on single columns that tell it from the rest.
 *
 * They are picked greedily, as in a rule learner: each maximises the share of the branch that meets
 * it less the share of the rivals that do (Youden's J). The rivals are the other leaves, each as
 * far as it meets the conditions so far, with the columns taken as independent within a leaf. */
#pragma once

#include "core/describe/histograms.h"

enum { CONDITIONS_MAX = 4 };

/* A number from `low` up to but not including `high`, either of which may be infinite; or a
 * category at the level `low` or `high`, which may be the same. */
typedef struct {
    size_t col;
    double low, high;
    double least, most; /* of the numbers that meet it */
    bool whole;         /* the column holds whole numbers */
    double share;       /* of the branch's cells that meet it: over 3/4, or for a category 1/2 */
} Condition;

typedef struct {
    Condition conditions[CONDITIONS_MAX]; /* the most telling first */
    size_t count;
    size_t needed; /* how many are worth saying; the others can part two equal names */
} Rule;

/* Fills branch_count() rules. */
bool rules_find(const Clustering *clustering, const Dataset *values, Rule *rules, Task *task);
