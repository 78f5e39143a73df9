/* The error of a store that cannot be reached, or fails, and may recover by itself. */
#pragma once

#include <string.h>

#include "core/base/error.h"

/* Its detail is for the operator's log. A client is told less. */
#define FAIL_STORE(error, ...) FAIL(error, ERROR_UNAVAILABLE, "store_unavailable", __VA_ARGS__)

static inline bool store_is_out(const Error *error) {
    return error->kind == ERROR_UNAVAILABLE && strcmp(error->code, "store_unavailable") == 0;
}
