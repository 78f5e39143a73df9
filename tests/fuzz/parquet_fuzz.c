/* The input is a Parquet file without its first four bytes. */
#include "tests/fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise_after("PAR1", data, size);
    return 0;
}
