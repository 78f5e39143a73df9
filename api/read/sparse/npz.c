#include "api/read/sparse/npz.h"

#include "api/read/npy.h"
#include "api/read/text/unicode.h"
#include "api/read/wrappers/zip.h"
#include "core/base/memory.h"

typedef struct {
    Buffer file;
    Items items;
    size_t count;
} Vector;

/* An entry's row is its outer index and its column the inner one, or the other way round. */
typedef struct {
    Vector shape, values, inner, outer;
    bool compressed; /* `outer` says where each run of entries starts */
    bool by_columns;
} Npz;

static void free_npz(void *state) {
    Npz *npz = state;
    buffer_free(&npz->shape.file);
    buffer_free(&npz->values.file);
    buffer_free(&npz->inner.file);
    buffer_free(&npz->outer.file);
    free(npz);
}

static bool refuse(Error *error, const char *fault) {
    return FAIL(error, ERROR_SYNTAX, "invalid_sparse",
                "The .npz file is damaged: %s. Write it with scipy.sparse.save_npz.", fault);
}

/* A negative one is past every size. */
static size_t index_at(const Vector *vector, size_t at) {
    size_t size = vector->items.type.size;
    const char *value = (const char *)vector->items.values + at * size;
    return size == sizeof(int32_t) ? load_signed(value, sizeof(int32_t)) : load_signed(value, size);
}

static bool visit_run(const Entries *entries, size_t outer, size_t first, size_t end,
                      EntryVisitor *visitor, void *context) {
    const Npz *npz = entries->state;
    for (size_t at = first; at < end; at++) {
        size_t inner = index_at(&npz->inner, at);
        size_t row = npz->by_columns ? inner : outer, col = npz->by_columns ? outer : inner;
        if (row >= entries->rows || col >= entries->cols)
            return refuse(&entries->task->error, "an entry lies outside the shape");
        double value;
        items_to_numbers(&npz->values.items, at, 1, &value, 1);
        if (!visitor(context, row, col, value))
            return false;
    }
    return true;
}

static bool visit(const Entries *entries, EntryVisitor *visitor, void *context) {
    const Npz *npz = entries->state;
    for (size_t run = 0; run + npz->compressed < npz->outer.count && !task_canceled(entries->task);
         run++) {
        size_t first = npz->compressed ? index_at(&npz->outer, run) : run;
        size_t end = npz->compressed ? index_at(&npz->outer, run + 1) : run + 1;
        if (first > end || end > npz->values.count)
            return refuse(&entries->task->error, "its arrays do not fit one another");
        if (!visit_run(entries, npz->compressed ? run : index_at(&npz->outer, run), first, end,
                       visitor, context))
            return false;
    }
    return true;
}

typedef struct {
    zip_t *zip;
    const Limits *limits;
    Entries *entries;
} Loading;

static bool load_file(Loading *loading, const char *path, Buffer *file) {
    Entries *entries = loading->entries;
    zip_int64_t index = zip_find(loading->zip, path);
    return index < 0 ? refuse(&entries->task->error, "it lacks one of its arrays")
                     : zip_unpack_file(loading->zip, (size_t)index, file, &entries->size,
                                       loading->limits, entries->task);
}

static bool load_vector(Loading *loading, const char *path, Vector *vector) {
    return load_file(loading, path, &vector->file) &&
           npy_items(buffer_bytes(&vector->file), &vector->items, &vector->count,
                     &loading->entries->task->error);
}

static bool load_indexes(Loading *loading, const char *path, Vector *vector) {
    return load_vector(loading, path, vector) &&
           (vector->items.type.kind != TYPE_FLOAT ||
            refuse(&loading->entries->task->error, "its indexes are no integers"));
}

/* The array ends in the layout's three letters, as bytes or as wide characters. */
static bool load_layout(Loading *loading, Npz *npz) {
    Buffer file = {0};
    char name[] = "???";
    bool ok = load_file(loading, "format.npy", &file);
    for (size_t at = file.size, letter = strlen(name); ok && at-- > 0 && letter > 0;)
        if (file.data[at] != 0)
            name[--letter] = file.data[at];
    buffer_free(&file);
    npz->compressed = text_among(bytes_of(name), "csr|csc");
    npz->by_columns = text_among(bytes_of(name), "csc");
    return ok && (npz->compressed || text_among(bytes_of(name), "coo") ||
                  FAIL(&loading->entries->task->error, ERROR_UNSUPPORTED, "unsupported_format",
                       "The sparse matrix is laid out as \"%s\". Save matrix.tocsr() instead.",
                       excerpt_of(name).text));
}

static bool load(Loading *loading, Npz *npz) {
    Entries *entries = loading->entries;
    Error *error = &entries->task->error;
    if (!load_layout(loading, npz) || !load_indexes(loading, "shape.npy", &npz->shape))
        return false;
    if (npz->shape.count != 2)
        return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                    "The sparse array does not have two axes. Reshape it to rows and columns.");
    entries->rows = index_at(&npz->shape, 0);
    entries->cols = index_at(&npz->shape, 1);
    if (!load_vector(loading, "data.npy", &npz->values) ||
        !load_indexes(loading, npz->compressed ? "indices.npy" : "col.npy", &npz->inner) ||
        !load_indexes(loading, npz->compressed ? "indptr.npy" : "row.npy", &npz->outer))
        return false;
    size_t runs = npz->by_columns ? entries->cols : entries->rows;
    return (npz->inner.count == npz->values.count &&
            npz->outer.count == (npz->compressed ? runs + 1 : npz->values.count)) ||
           refuse(error, "its arrays do not fit one another");
}

bool npz_open(Entries *entries, Bytes data, const Limits *limits) {
    Npz *npz;
    if (!NEW_ZEROED(npz, 1, &entries->task->error))
        return false;
    *entries =
        (Entries){entries->task, "npz", .state = npz, .visit = visit, .free_state = free_npz};
    Loading loading = {zip_open_bytes(data), limits, entries};
    if (!loading.zip)
        return FAIL_MEMORY(&entries->task->error);
    bool ok = load(&loading, npz);
    zip_discard(loading.zip);
    return ok;
}
