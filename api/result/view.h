/* A result as a request sees it: at some cut of its tree, under the user's own names. */
#pragma once

#include "api/result/result.h"
#include "core/methods/view.h"

typedef struct {
    size_t clusters;        /* 0 for the answer */
    const char *user_names; /* see user_names.h; may be NULL */
    bool finds_names;       /* for a whole result that was stored without any: a pass over it */
} ViewRequest;

/* A zeroed one may be freed. */
typedef struct {
    Result result;      /* a shallow copy with that cut's clusters, names and `branch_of_cluster` */
    ClusteringView cut; /* private */
} ResultView;

/* Borrows `whole`, of which RESULT_LABELS is enough. Fails as clustering_view does. */
bool result_view(const Result *whole, ViewRequest request, ResultView *view, Task *task);
void result_view_free(ResultView *view);

/* The cluster that users know by this number. If there is none, the error names `parameter`. */
bool result_find_cluster(const Result *result, size_t number, const char *parameter,
                         size_t *cluster, Error *error);
