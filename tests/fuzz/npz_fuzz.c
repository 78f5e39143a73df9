/* The input is the arrays of a sparse matrix, parted by "<next>". */
#include "tests/fuzz/archive.h"
#include "tests/fuzz/exercise.h"

static const char *const PATHS[] = {"format.npy", "shape.npy", "data.npy", "indices.npy",
                                    "indptr.npy", "row.npy",   "col.npy"};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise_zipped((Bytes){(const char *)data, size}, "<next>", PATHS,
                    sizeof PATHS / sizeof *PATHS);
    return 0;
}
