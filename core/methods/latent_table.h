/* The cells of a dataset as a latent class model takes them, in the forms and with the weights that
 * a space gave its columns. */
#pragma once

#include "core/partition/latent.h"
#include "core/space/space.h"

/* Both share `columns`. */
typedef struct {
    LatentTable sample; /* in no order that the dataset's rows bear on */
    LatentTable nodes;  /* a row of each node */
    Matrix points;      /* of the sample */
} LatentTables;

/* Needs freeing even if it fails. */
bool latent_tables_create(const Space *space, const Dataset *data, const uint32_t *row_of_node,
                          size_t nodes, LatentTables *tables, Task *task);
void latent_tables_free(LatentTables *tables);
