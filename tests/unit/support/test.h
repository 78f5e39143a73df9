/* What every unit test includes: cmocka, and helpers for numbers and data. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "core/base/matrix.h"
#include "core/base/random.h"

/* Unlike cmocka's own, this compares doubles and fails on NaN. */
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
void check_near(double actual, double expected, double tolerance, const char *text,
                const char *file, int line);

/* Points with their true classes, which count from 1; 0 is noise. */
typedef struct {
    Matrix points;
    int32_t *truth;
    size_t classes;
} LabeledSet;

/* Reads a labelled set such as "paper/wine" from KITH_DATASETS. Skips the test, naming the file, if
 * it is not there, so call it before allocating anything. */
LabeledSet labeled_set_load(const char *name);

/* Unit-variance Gaussian blobs whose centres are `gap` apart along the first column. */
LabeledSet labeled_set_blobs(size_t rows, size_t cols, size_t classes, double gap, uint64_t seed);

void labeled_set_free(LabeledSet *dataset);
