/* The values that Parquet stores otherwise than a frame does: decimals, and Spark's timestamps. */
#pragma once

#include "api/read/frame/frame.h"
#include "api/read/parquet/schema.h"

/* Replaces the `count` stored values of such items by those of the leaf's type. */
bool widen_values(Frame *frame, const Leaf *leaf, size_t count, Items *items, Error *error);
