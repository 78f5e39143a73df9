#include "tests/fuzz/archive.h"

#include <stdlib.h>
#include <zlib.h>

#include "tests/fuzz/exercise.h"

static void add_number(Buffer *zip, size_t number, int bytes) {
    for (int i = 0; i < bytes; i++)
        buffer_add_byte(zip, (char)(number >> 8 * i));
}

/* The fields that a file's own header and its entry in the directory share. */
static void add_fields(Buffer *zip, const char *path, Bytes content) {
    enum { VERSION_NEEDED = 20, FLAGS_METHOD_AND_TIME = 8 };
    add_number(zip, VERSION_NEEDED, 2);
    buffer_repeat(zip, 0, FLAGS_METHOD_AND_TIME);
    add_number(zip, crc32(0, (const Bytef *)content.data, (uInt)content.size), 4);
    add_number(zip, content.size, 4);
    add_number(zip, content.size, 4);
    add_number(zip, strlen(path), 4);
}

static void add_file(Buffer *zip, Buffer *directory, const char *path, Bytes content) {
    enum { COMMENT_DISK_AND_ATTRIBUTES = 10 };
    buffer_add(directory, bytes_of("PK\1\2\24\3"));
    add_fields(directory, path, content);
    buffer_repeat(directory, 0, COMMENT_DISK_AND_ATTRIBUTES);
    add_number(directory, zip->size, 4);
    buffer_add(directory, bytes_of(path));

    buffer_add(zip, bytes_of("PK\3\4"));
    add_fields(zip, path, content);
    buffer_add(zip, bytes_of(path));
    buffer_add(zip, content);
}

static void add_directory(Buffer *zip, Bytes directory, size_t files) {
    size_t start = zip->size;
    buffer_add(zip, directory);
    buffer_add(zip, bytes_of("PK\5\6"));
    add_number(zip, 0, 4);
    add_number(zip, files, 2);
    add_number(zip, files, 2);
    add_number(zip, directory.size, 4);
    add_number(zip, start, 4);
    add_number(zip, 0, 2);
}

void exercise_zipped(Bytes input, const char *parting, const char *const *paths, size_t count) {
    Bytes rest = input;
    Buffer zip = {0}, directory = {0};
    size_t files = 0;
    for (; rest.size > 0 && files < count; files++) {
        const char *end = bytes_find(rest, parting);
        Bytes content = end ? bytes_between(rest.data, end) : rest;
        add_file(&zip, &directory, paths[files], content);
        rest = bytes_after(rest, content.size + (end ? strlen(parting) : 0));
    }
    add_directory(&zip, buffer_bytes(&directory), files);
    exercise(buffer_bytes(&zip), NULL);

    size_t chance = crc32(0, (const Bytef *)input.data, (uInt)input.size);
    zip.data[chance % zip.size] = (char)(chance >> 24);
    exercise(buffer_bytes(&zip), NULL);
    buffer_free(&zip);
    buffer_free(&directory);
}
