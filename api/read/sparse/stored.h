/* A projection as JSON, in which a schema keeps it. Its arrays are in base64. */
#pragma once

#include <jansson.h>

#include "core/space/sparse.h"

/* NULL if memory ran out. */
json_t *projection_to_json(const Projection *projection);

/* NULL gives no projection. It needs freeing even if this fails. */
bool projection_from_json(Projection *projection, const json_t *json, Error *error);
