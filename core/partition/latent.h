/* A latent class model (Lazarsfeld and Henry, 1968), fitted by expectation and maximisation. Within
 * a class the columns are independent: a Gaussian for each number and a multinomial for each
 * category. A missing cell is left out of the likelihood. A column that says nothing of the others
 * has the same distribution in every class, and so does not cut them. */
#pragma once

#include <stdint.h>

#include "core/base/task.h"

enum { LATENT_CLASSES_MAX = 64 };

typedef struct {
    size_t levels; /* 0 for a number, which has about mean 0 and variance 1 */
    double weight; /* the power to which its likelihood is raised */
} LatentColumn;

typedef struct {
    size_t rows, cols;
    LatentColumn *columns;
    float *cells; /* row after row: a number or a level, or NaN */
} LatentTable;

typedef struct {
    size_t classes;
    double likelihood; /* its logarithm, over the rows that were fitted last */
    double shares[LATENT_CLASSES_MAX];
    /* A row of `stride` classes for each term of the log likelihood: a constant, then for a number
     * its presence, itself and its square, and for a category each level. */
    size_t terms, stride;
    float *coefficients, *sums;
} LatentModel;

/* Needs freeing even if it fails. */
bool latent_create(LatentModel *model, const LatentTable *table, size_t classes, Error *error);
void latent_free(LatentModel *model);

/* Estimates the classes from a label for each row. */
void latent_start(LatentModel *model, const LatentTable *table, const int32_t *labels);

/* Takes at least one round, and stops early once the likelihood has settled. */
void latent_improve(LatentModel *model, const LatentTable *table, size_t rounds, Task *task);

/* A row's likeliest class, and that class's probability. */
int32_t latent_classify(const LatentModel *model, const LatentTable *table, size_t row,
                        float *certainty);

/* The log likelihood less half the logarithm of the rows for each parameter (Schwarz, 1978). */
double latent_evidence(const LatentModel *model, const LatentTable *table);
