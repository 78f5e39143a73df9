/* The schema of an Arrow file or stream. */
#pragma once

#include "api/read/arrow/field.h"
#include "api/read/arrow/flatbuffer.h"

/* Makes `root` a struct of the schema's fields, whose names stay in the schema's bytes. */
bool arrow_read_schema(Frame *frame, FlatTable schema, ArrowField *root, Error *error);
