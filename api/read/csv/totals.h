/* Tells a last row of totals, in any language, by the fact that it adds up. */
#pragma once

#include "api/read/source.h"

/* The source's rows can be visited. A flaw in one of them is left for the reading to report. */
bool last_row_adds_up(const Source *source, bool *adds_up);
