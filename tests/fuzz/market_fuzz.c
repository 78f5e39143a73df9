/* The input is a Matrix Market file without its first word. */
#include "tests/fuzz/exercise.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise_after("%%MatrixMarket", data, size);
    return 0;
}
