/* Encodes many rows. Neighbouring columns that need only scaling go through vector code together.
 */
#pragma once

#include "core/space/coding.h"

typedef struct {
    const Codebook *book; /* borrowed */
    Matrix numbers;       /* the columns' gains, origins, centres and factors, a row each */
    size_t *runs;         /* a column: how many from it on go together; 0 if it goes alone */
    bool joint;           /* some number depends on the other cells of its row */
} Coder;

bool coder_create(const Codebook *book, Coder *coder, Error *error);
void coder_free(Coder *coder);

/* As codebook_encode, up to rounding. */
void coder_encode(const Coder *coder, const double *cells, double *slots);
