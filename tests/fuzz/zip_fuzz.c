/* The input as a zip archive without its first two bytes, and as a folder's Parquet files, parted
 * by "<next>". */
#include "tests/fuzz/archive.h"
#include "tests/fuzz/exercise.h"

static const char *const PATHS[] = {"t/k=a%2Fb/0.parquet", "t/k=7/1.parquet", "t/2.parquet"};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise_after("PK", data, size);
    exercise_zipped((Bytes){(const char *)data, size}, "<next>", PATHS,
                    sizeof PATHS / sizeof *PATHS);
    return 0;
}
