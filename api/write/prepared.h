/* `input.prepared`: how each column was used. */
#pragma once

#include "api/read/table.h"
#include "api/write/sink.h"
#include "core/methods/clustering.h"

/* Writes the array, for the table that was clustered. */
void prepared_write(Sink *sink, const Table *table, const Clustering *clustering);
