/* How the rows of a dataset become points, kept so that new rows can take the same steps. */
#pragma once

#include "core/base/dataset.h"
#include "core/space/transform.h"

typedef struct {
    Transform transform;
} Space;

/* The columns of the datasets that it takes. */
size_t space_columns(const Space *space);

/* Creates `points`, one for each of `count` rows from `first` on. */
bool space_apply(const Space *space, const Dataset *data, size_t first, size_t count,
                 Matrix *points, Task *task);

void space_free(Space *space);
