/* Moves values between memory and a container. The same calls write and read, so one list of them
 * defines a stored form and the two directions cannot drift apart. After the first fault every call
 * does nothing. */
#pragma once

#include "api/read/text_list.h"
#include "api/result/container.h"
#include "core/base/matrix.h"

typedef struct {
    ContainerWriter *writer; /* NULL when reading */
    Container container;
    const char *damaged; /* the first section that could not be read, or NULL */
} Transfer;

/* Each takes the value to write, and is the value written or read. What is read is borrowed. */

/* One that is absent reads as 0, so a later release may add some. */
uint64_t transfer_whole(Transfer *transfer, const char *name, uint64_t number);
double transfer_real(Transfer *transfer, const char *name, double number);

void *transfer_array(Transfer *transfer, const char *name, ItemType type, void *items,
                     size_t count);

/* The same for an array that may be NULL. */
void *transfer_optional(Transfer *transfer, const char *name, ItemType type, void *items,
                        size_t count);

/* An array of any length. */
Bytes transfer_bytes(Transfer *transfer, const char *name, Bytes bytes);

Matrix transfer_matrix(Transfer *transfer, const char *name, Matrix matrix);
TextList transfer_texts(Transfer *transfer, const char *name, TextList list);

/* Marks the section as damaged unless what is asked of it holds. */
void transfer_require(Transfer *transfer, const char *name, bool holds);

/* Whether values have been read without a fault, and so can be looked at. */
static inline bool transfer_has_read(const Transfer *transfer) {
    return !transfer->writer && !transfer->damaged;
}

/* A checksum finds damage, and this keeps a file that is wrong in any other way from leading a
 * reader out of bounds. `shift` is added to each index first, for arrays that may hold -1. */
void transfer_require_below(Transfer *transfer, const char *name, const void *array, size_t count,
                            uint32_t shift, size_t bound);

/* Short forms that assign to the field, for functions whose Transfer is called `transfer`. */
#define WHOLE(name, field) ((field) = transfer_whole(transfer, name, field))
#define REAL(name, field) ((field) = transfer_real(transfer, name, field))
#define MATRIX(name, field) ((field) = transfer_matrix(transfer, name, field))
#define TEXTS(name, field) ((field) = transfer_texts(transfer, name, field))
#define ARRAY(name, type, field, count)                                                            \
    ((field) = transfer_array(transfer, name, type, field, count))
#define OPTIONAL(name, type, field, count)                                                         \
    ((field) = transfer_optional(transfer, name, type, field, count))
