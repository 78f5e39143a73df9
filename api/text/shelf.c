#include "api/text/shelf.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <sodium.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/read/text/unicode.h"
#include "api/text/files.h"
#include "core/base/memory.h"

#define SYSTEM_FOLDER "/usr/share/kith/encoder"
#define DEFAULT_DIGEST "6ce250b69a5c99582b39c027859003ea"

/* Parsed JSON takes this many times its size, and half-precision weights twice theirs. */
enum { JSON_GROWTH = 12, WEIGHTS_GROWTH = 2 };

/* Jobs may still be using an encoder when another is chosen, so none is ever freed. */
typedef struct Shelved {
    NamedEncoder named;
    char folder[PATH_MAX];
    struct Shelved *next;
} Shelved;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char chosen[PATH_MAX];
static Shelved *shelf;

void encoder_choose(const char *folder) {
    pthread_mutex_lock(&lock);
    snprintf(chosen, sizeof chosen, "%s", folder ? folder : "");
    pthread_mutex_unlock(&lock);
}

bool encoder_cache_folder(char folder[PATH_MAX]) {
    const char *cache = getenv("XDG_CACHE_HOME"), *home = getenv("HOME");
    if (cache && cache[0] == '/')
        return snprintf(folder, PATH_MAX, "%s/kith/encoder", cache) < PATH_MAX;
    return home && home[0] && snprintf(folder, PATH_MAX, "%s/.cache/kith/encoder", home) < PATH_MAX;
}

/* An absent file is left without data. */
static bool map_file(int folder, EncoderFile file, Bytes *bytes, Error *error) {
    int descriptor = openat(folder, encoder_file_name(file), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0)
        return errno == ENOENT || FAIL_FILE(error, file, "cannot be read: %s", strerror(errno));
    struct stat status;
    bool filled = fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
    void *data = filled ? mmap(NULL, status.st_size, PROT_READ, MAP_PRIVATE, descriptor, 0) : NULL;
    close(descriptor);
    if (!filled)
        return FAIL_FILE(error, file, "is empty, or is not a file");
    if (data == MAP_FAILED)
        return FAIL_FILE(error, file, "cannot be mapped into memory");
    *bytes = (Bytes){data, (size_t)status.st_size};
    return true;
}

static bool map_files(const char *path, Bytes files[FILE_COUNT], Error *error) {
    int folder = open(path, O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0)
        return FAIL(error, ERROR_CONFLICT, "bad_encoder", "the folder cannot be opened: %s.",
                    strerror(errno));
    bool ok = true;
    for (EncoderFile file = 0; ok && file < FILE_COUNT; file++)
        ok = map_file(folder, file, &files[file], error);
    close(folder);
    return ok;
}

static void take_digest(const Bytes files[FILE_COUNT], NamedEncoder *named) {
    const BertShape *shape = &named->encoder.bert.shape;
    const uint64_t settings[] = {shape->pooling, shape->heads, shape->layers};
    unsigned char digest[ENCODER_DIGEST_SIZE / 2];
    crypto_generichash_state state;
    crypto_generichash_init(&state, NULL, 0, sizeof digest);
    crypto_generichash_update(&state, (const void *)settings, sizeof settings);
    for (EncoderFile file = FILE_TOKENIZER; file <= FILE_WEIGHTS; file++)
        crypto_generichash_update(&state, (const void *)files[file].data, files[file].size);
    crypto_generichash_final(&state, digest, sizeof digest);
    sodium_bin2hex(named->digest, sizeof named->digest, digest, sizeof digest);
}

static void give_name(const char *folder, NamedEncoder *named) {
    char path[PATH_MAX];
    const char *name = realpath(folder, path) ? strrchr(path, '/') + 1 : folder;
    snprintf(named->name, sizeof named->name, "%s",
             strcmp(named->digest, DEFAULT_DIGEST) == 0 ? DEFAULT_ENCODER : excerpt_of(name).text);
}

/* KITH_ENCODER_KERNELS names a slower set than the processor's fastest. */
static const NetworkKernels *choose_kernels(void) {
    const NetworkKernels *sets[NETWORK_KERNELS_MAX];
    const char *name = getenv("KITH_ENCODER_KERNELS");
    for (size_t i = network_kernels_available(sets); name && i-- > 0;)
        if (strcasecmp(sets[i]->name, name) == 0)
            return sets[i];
    return sets[0];
}

static bool read_folder(const char *folder, NamedEncoder *named, Error *error) {
    Bytes files[FILE_COUNT] = {0};
    bool ok = (sodium_init() >= 0 || FAIL_MEMORY(error)) && map_files(folder, files, error) &&
              encoder_read(&named->encoder, files, choose_kernels(), error);
    if (ok) {
        take_digest(files, named);
        give_name(folder, named);
        named->loading_bytes =
            JSON_GROWTH * files[FILE_TOKENIZER].size + WEIGHTS_GROWTH * files[FILE_WEIGHTS].size;
    }
    for (EncoderFile file = 0; file < FILE_COUNT; file++)
        if (files[file].data)
            munmap((void *)files[file].data, files[file].size);
    return ok;
}

static void name_folder(const char *folder, bool fetched, Error *error) {
    Error fault = *error;
    if (fault.kind == ERROR_CONFLICT)
        error_set(error, fault.kind, fault.code, "The encoder in %s cannot be used: %s%s", folder,
                  fault.detail, fetched ? " `kith fetch-encoder` fetches it again." : "");
}

/* A folder that Kith filled must hold the very model that was fetched. */
static bool shelve(const char *folder, bool fetched, const NamedEncoder **encoder, Error *error) {
    Shelved *item = shelf;
    while (item && strcmp(item->folder, folder) != 0)
        item = item->next;
    if (item) {
        *encoder = &item->named;
        return true;
    }
    if (!NEW_ZEROED(item, 1, error))
        return false;
    if (!read_folder(folder, &item->named, error) ||
        (fetched && strcmp(item->named.digest, DEFAULT_DIGEST) != 0 &&
         !FAIL_FILE(error, FILE_WEIGHTS, "or the tokenizer is damaged, or is another model's"))) {
        name_folder(folder, fetched, error);
        encoder_free(&item->named.encoder);
        free(item);
        return false;
    }
    snprintf(item->folder, sizeof item->folder, "%s", folder);
    item->next = shelf;
    shelf = item;
    *encoder = &item->named;
    return true;
}

/* `kith fetch-encoder` writes the weights last, so a folder without them is not yet filled. */
static bool is_filled(const char *folder) {
    char path[PATH_MAX];
    return snprintf(path, sizeof path, "%s/%s", folder, encoder_file_name(FILE_WEIGHTS)) <
               PATH_MAX &&
           access(path, F_OK) == 0;
}

static bool get(bool only_named, const NamedEncoder **encoder, Error *error) {
    char cache[PATH_MAX];
    bool ok = true;
    *encoder = NULL;
    pthread_mutex_lock(&lock);
    const char *named = chosen[0] ? chosen : getenv("KITH_ENCODER");
    if (named && named[0])
        ok = strcmp(named, "none") == 0 || shelve(named, false, encoder, error);
    else if (!only_named && encoder_cache_folder(cache) && is_filled(cache))
        ok = shelve(cache, true, encoder, error);
    else if (!only_named && is_filled(SYSTEM_FOLDER))
        ok = shelve(SYSTEM_FOLDER, true, encoder, error);
    pthread_mutex_unlock(&lock);
    return ok;
}

bool encoder_get(const NamedEncoder **encoder, Error *error) {
    return get(false, encoder, error);
}

bool encoder_check(Error *error) {
    const NamedEncoder *encoder;
    return get(true, &encoder, error);
}
