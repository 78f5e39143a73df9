#include "server/base/id.h"

#include <endian.h>
#include <sodium.h>
#include <time.h>

static Id id_of(const unsigned char bytes[ID_BYTES]) {
    Id id;
    sodium_bin2hex(id.text, sizeof id.text, bytes, ID_BYTES);
    return id;
}

Id id_random(void) {
    unsigned char bytes[ID_BYTES];
    randombytes_buf(bytes, sizeof bytes);
    return id_of(bytes);
}

Id id_in_order(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    uint64_t time = htobe64((uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec);
    unsigned char bytes[ID_BYTES];
    randombytes_buf(bytes, sizeof bytes);
    memcpy(bytes, &time, sizeof time);
    return id_of(bytes);
}

Id id_hash(Id before, const void *bytes, size_t size) {
    unsigned char hash[ID_BYTES];
    crypto_generichash(hash, sizeof hash, bytes, size, (const unsigned char *)before.text,
                       strlen(before.text));
    return id_of(hash);
}

Id id_parse(const char *text, size_t length) {
    Id id = {0};
    if (length == ID_LENGTH && strspn(text, "0123456789abcdef") >= ID_LENGTH)
        memcpy(id.text, text, ID_LENGTH);
    return id;
}
