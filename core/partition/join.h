/* Joins groups of points where there are more of them than there are to be clusters. Edges may not
 * say which belong together, so the points must: a group joins the one nearest to it. */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"

/* Which group goes first: the one whose size times its distance is least, or the smallest. */
typedef enum { JOIN_CHEAPEST, JOIN_SMALLEST } JoinOrder;

typedef struct {
    const Matrix *points;
    const uint32_t *copies; /* a point: its rows; NULL if each has one */
    size_t groups, clusters;
    JoinOrder order;
} JoinPlan;

/* Turns each point's label from one of the groups into one of the clusters. */
bool groups_join(JoinPlan plan, int32_t *labels, Task *task);
