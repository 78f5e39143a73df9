/* How much information columns share, from the contingency table of each pair. */
#pragma once

#include <stdint.h>

#include "core/base/task.h"

enum { BINS_MAX = 64, NO_BIN = BINS_MAX };

/* A column as a bin for each row, which is NO_BIN where the cell is missing. */
typedef struct {
    uint8_t *bins;
    size_t count;
    size_t source; /* two with the same source are not compared */
} Binned;

/* A chi-squared statistic less what chance gives it, and its degrees of freedom. */
typedef struct {
    float excess, freedom;
} Dependence;

Dependence dependence_between(const Binned *one, const Binned *other, size_t rows);

/* Fills `pairs` with a row for each subject, and in it an item for each partner. */
bool dependence_measure(const Binned *subjects, size_t subject_count, const Binned *partners,
                        size_t partner_count, size_t rows, Dependence *pairs, Task *task);

/* How much more the sum of a row of `pairs` varies by chance than it would if the partners were
 * independent, as a ratio of variances. */
double dependence_inflation(const Dependence *pairs, size_t subject_count, size_t partner_count,
                            size_t rows);

/* The information in nats that a subject shares with all its partners, or with the best one if that
 * is more, less `evidence` standard errors. It is 0 or more. */
double dependence_shared(const Dependence *row, size_t partner_count, size_t rows, double inflation,
                         double evidence);
