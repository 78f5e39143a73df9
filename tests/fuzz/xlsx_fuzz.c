/* The input is a workbook's XML files, parted by form feeds. */
#include "tests/fuzz/archive.h"
#include "tests/fuzz/exercise.h"

static const char *const PATHS[] = {
    "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels",
    "xl/sharedStrings.xml",     "xl/styles.xml",   "xl/worksheets/sheet2.xml",
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    exercise_zipped((Bytes){(const char *)data, size}, "\f", PATHS, sizeof PATHS / sizeof *PATHS);
    return 0;
}
