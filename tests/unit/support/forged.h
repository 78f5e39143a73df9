/* Model files whose checksums are right and whose contents are not. */
#pragma once

#include "api/result/container.h"

/* A table, and the model file of a fit to it. */
typedef struct {
    Buffer table, file;
    Container container;
} Specimen;

/* Each kind has other sections: a space of mixed columns, prototypes, a network, words. */
enum { SPECIMEN_KINDS = 5 };

/* Aborts on failure. */
Specimen specimen_fit(size_t kind);
void specimen_free(Specimen *specimen);

typedef enum { FORGE_ITEM, FORGE_COUNT, FORGE_DROP, FORGE_ACTIONS } ForgeAction;

/* Any bytes make one: each field is taken modulo its range. */
typedef struct {
    uint8_t section, action;
    uint16_t item; /* which is set to `value`, or the new count */
    float value;   /* converted to the section's type; -1 is the largest unsigned number */
} Forgery;

/* Opens the forged file, and then predicts and refits with it. Tells whether it was accepted.
 * Aborts on an error that does not blame the input, and on an answer that is out of range. */
bool forged_model_try(const Specimen *specimen, const Forgery *forgeries, size_t count);
