/* Matrix Market files, of coordinates or of whole columns. */
#pragma once

#include "api/read/sparse/entries.h"
#include "core/base/bytes.h"

bool is_market(Bytes text);

/* `entries` has its task, and borrows the text. It needs closing even if this fails. */
bool market_open(Entries *entries, Bytes text);
