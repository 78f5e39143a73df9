/* What scipy.sparse.save_npz writes: a zip archive of .npy arrays. */
#pragma once

#include "api/read/limits.h"
#include "api/read/sparse/entries.h"
#include "core/base/bytes.h"

/* `entries` has its task, and needs closing even if this fails. */
bool npz_open(Entries *entries, Bytes data, const Limits *limits);
