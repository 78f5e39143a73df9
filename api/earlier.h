/* What a job takes from earlier ones. It is stored with the job, which so outlives them. */
#pragma once

#include "api/result/result.h"

/* Either may be empty. */
typedef struct {
    Bytes rows;  /* for `within`: bit r % 8 of byte r / 8 is set if row r takes part */
    Bytes model; /* for `previous`: a model file, aligned as by malloc */
} Earlier;

/* Leaves `packed` empty if both are. */
bool earlier_pack(const Earlier *earlier, Buffer *packed, Error *error);

/* Borrows `packed`, which may be empty. */
bool earlier_open(Earlier *earlier, Bytes packed, Error *error);

/* Marks the rows of the cluster with that number. */
bool earlier_rows_of(const Result *result, size_t number, Buffer *rows, Error *error);
