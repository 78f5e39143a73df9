/* The input is an Arrow file or stream. */
#include "api/read/formats.h"
#include "tests/fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Bytes bytes = {(const char *)data, size};
    if (is_arrow(bytes))
        exercise(bytes, NULL);
    return 0;
}
