/* Arrow's nested arrays as the flat fields of a frame: a struct is its members, a dictionary its
 * values. Every index and offset is checked. The frame borrows the arrays' buffers. */
#pragma once

#include "api/read/arrow/field.h"

bool arrow_add_fields(Frame *frame, const ArrowField *root, Error *error);
bool arrow_add_batch(Frame *frame, const ArrowField *root, Error *error);
