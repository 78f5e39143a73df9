#include "api/read/wrappers/zip.h"

#include <stdio.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

enum { STEP_BYTES = 256 << 10 };

static const char TABLE_ENDINGS[] = "csv|tsv|tab|data|json|jsonl|ndjson|xlsx|npy|npz|parquet|"
                                    "arrow|feather|mtx|gz|zst";

zip_t *zip_open_bytes(Bytes data) {
    zip_error_t fault;
    zip_error_init(&fault);
    zip_source_t *source = zip_source_buffer_create(data.data, data.size, 0, &fault);
    zip_t *zip = source ? zip_open_from_source(source, ZIP_RDONLY, &fault) : NULL;
    if (!zip)
        zip_source_free(source);
    zip_error_fini(&fault);
    return zip;
}

zip_int64_t zip_find(zip_t *zip, const char *path) {
    zip_int64_t index = zip_name_locate(zip, path, ZIP_FL_NOCASE);
    char windows[ZIP_PATH_SIZE];
    snprintf(windows, sizeof windows, "%s", path);
    for (char *slash = windows; (slash = strchr(slash, '/'));)
        *slash = '\\';
    return index >= 0 ? index : zip_name_locate(zip, windows, ZIP_FL_NOCASE);
}

size_t zip_file_count(zip_t *zip) {
    return (size_t)zip_get_num_entries(zip, 0);
}

static Bytes after_last(Bytes text, char byte) {
    const char *at = memrchr(text.data, byte, text.size);
    return at ? bytes_between(at + 1, bytes_end(text)) : text;
}

Bytes zip_path(zip_t *zip, size_t index) {
    const char *path = zip_get_name(zip, index, 0);
    path = path ? path : "";
    Bytes name = after_last(after_last(bytes_of(path), '/'), '\\');
    bool marker = bytes_start(name, "_") && !bytes_hold(name, '.');
    return bytes_of(name.size == 0 || marker || bytes_start(name, ".") ? "" : path);
}

static ZipContents contents_of(zip_t *zip) {
    if (zip_find(zip, "_rels/.rels") >= 0 || zip_find(zip, "xl/workbook.xml") >= 0 ||
        zip_find(zip, "mimetype") >= 0)
        return ZIP_DOCUMENT;
    if (zip_find(zip, "format.npy") >= 0 && zip_find(zip, "shape.npy") >= 0)
        return ZIP_SPARSE;
    size_t files = 0, parquet = 0, arrays = 0;
    for (size_t i = 0; i < zip_file_count(zip); i++) {
        files += zip_path(zip, i).size > 0;
        parquet += bytes_finish(zip_path(zip, i), ".parquet");
        arrays += bytes_finish(zip_path(zip, i), ".npy");
    }
    if (files > 0 && arrays == files)
        return ZIP_DOCUMENT;
    return files > 0 && parquet == files ? ZIP_PARQUET : ZIP_TABLE;
}

ZipContents zip_contents(Bytes data) {
    zip_t *zip = zip_open_bytes(data);
    if (!zip)
        return ZIP_DOCUMENT;
    ZipContents contents = contents_of(zip);
    zip_discard(zip);
    return contents;
}

static size_t claimed_size(zip_t *zip, size_t index) {
    zip_stat_t claim;
    return zip_stat_index(zip, index, 0, &claim) == 0 ? size_min(claim.size, SIZE_MAX / 4) : 0;
}

static bool refuse_file(zip_t *zip, size_t index, const char *fault, Error *error) {
    return FAIL(error, ERROR_SYNTAX, "invalid_zip", "The file \"%s\" in the zip archive %s.",
                excerpt(zip_path(zip, index)).text, fault);
}

bool zip_unpack_file(zip_t *zip, size_t index, Buffer *out, size_t *unpacked, const Limits *limits,
                     Task *task) {
    Error *error = &task->error;
    size_t size = claimed_size(zip, index);
    *unpacked += size;
    if (!limit_bytes(limits, *unpacked, error))
        return false;
    zip_file_t *file = zip_fopen_index(zip, index, 0);
    if (!file)
        return refuse_file(zip, index, "has a password, or is packed in an unusual way", error);
    /* Asking for one byte more reaches the end, where the checksum is compared. */
    bool ok = buffer_reserve(out, size + 1) || FAIL_MEMORY(error);
    for (zip_int64_t got = 1; ok && got > 0; out->size += ok ? (size_t)got : 0) {
        got = zip_fread(file, out->data + out->size, size_min(size + 1 - out->size, STEP_BYTES));
        ok = ((got > 0 || (got == 0 && out->size == size)) ||
              refuse_file(zip, index, "is damaged", error)) &&
             task_check(task);
    }
    zip_fclose(file);
    return ok;
}

static bool list_files(zip_t *zip, bool only_tables, TextList *paths, size_t *last, Error *error) {
    for (size_t i = 0; i < zip_file_count(zip); i++) {
        Bytes path = zip_path(zip, i);
        if (path.size == 0 || (only_tables && !text_among(after_last(path, '.'), TABLE_ENDINGS)))
            continue;
        *last = i;
        if (!text_list_add(paths, path, error))
            return false;
    }
    return true;
}

/* A file that is named like a table is preferred to a README beside it. */
static bool find_table(zip_t *zip, size_t *index, Error *error) {
    TextList paths = {0};
    char list[NAME_LIST_SIZE];
    bool ok = list_files(zip, true, &paths, index, error) &&
              (paths.count > 0 || list_files(zip, false, &paths, index, error));
    if (ok && paths.count == 0) {
        ok = FAIL(error, ERROR_SYNTAX, "empty_body", "The zip archive holds no file.");
    } else if (ok && paths.count > 1) {
        list_names(&paths, list);
        ok = FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                  "The zip archive holds %zu files that could be the table: %s. Send one of them.",
                  paths.count, list);
    }
    text_list_free(&paths);
    return ok;
}

bool zip_unpack_table(Bytes data, Buffer *out, const Limits *limits, Task *task) {
    zip_t *zip = zip_open_bytes(data);
    if (!zip)
        return FAIL(&task->error, ERROR_SYNTAX, "invalid_zip", "The zip archive cannot be opened.");
    size_t index = 0, unpacked = 0;
    bool ok = find_table(zip, &index, &task->error) &&
              zip_unpack_file(zip, index, out, &unpacked, limits, task);
    zip_discard(zip);
    return ok;
}
