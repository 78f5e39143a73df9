/* Names for jobs, blobs, leases and owners: 128 bits in hexadecimal. */
#pragma once

#include <stdbool.h>
#include <string.h>

enum { ID_BYTES = 16, ID_LENGTH = 2 * ID_BYTES };

/* A zeroed one is empty, and stands for none. */
typedef struct {
    char text[ID_LENGTH + 1];
} Id;

/* From the system's source of randomness, so it cannot be guessed. */
Id id_random(void);

/* Unique, and later than those made before, so that an index of them grows only at its end. */
Id id_in_order(void);

/* A cryptographic hash of the bytes. Passing the last hash as `before` chains several texts. */
Id id_hash(Id before, const void *bytes, size_t size);

/* Empty unless `text`, which may be NULL, has exactly the form of an id. */
Id id_parse(const char *text, size_t length);

static inline bool id_equal(Id a, Id b) {
    return memcmp(a.text, b.text, ID_LENGTH) == 0;
}

static inline bool id_is_empty(Id id) {
    return id.text[0] == '\0';
}
