/* Checksums would stop every changed model file at the door. So the input picks a real model and
 * lists changes to its sections, which are then checksummed again. */
#include "tests/fuzz/exercise.h"
#include "tests/unit/support/forged.h"

enum { FORGERIES_MAX = 8 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Specimen specimens[SPECIMEN_KINDS];
    Forgery forgeries[FORGERIES_MAX];
    if (size == 0 || size > 1 + sizeof forgeries)
        return 0;
    size_t kind = data[0] % SPECIMEN_KINDS;
    if (specimens[kind].file.size == 0)
        specimens[kind] = specimen_fit(kind);
    memcpy(forgeries, data + 1, size - 1);
    forged_model_try(&specimens[kind], forgeries, (size - 1) / sizeof *forgeries);
    return 0;
}
