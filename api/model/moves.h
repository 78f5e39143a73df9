/* The rows of a refit whose number has changed. */
#pragma once

#include "api/model/previous.h"

/* The members "basis", "rows" and "moves", each after a comma. */
bool moves_write(Sink *sink, const Previous *previous, const Result *result, Error *error);
