/* `result.changes`: what became of the earlier clusters, and which rows moved. */
#pragma once

#include "api/model/previous.h"

/* The member "changes" after a comma, for the result that `previous` has clustered. */
bool changes_write(Sink *sink, const Previous *previous, const Result *result, Error *error);
