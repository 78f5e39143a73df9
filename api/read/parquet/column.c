#include "api/read/parquet/column.h"

#include "api/read/parquet/encodings.h"
#include "api/read/parquet/widen.h"
#include "core/base/memory.h"

/* Numbers are copied out of their dictionary. Texts stay in it, and their items have its codes. */
typedef struct {
    const Leaf *leaf;
    Frame *frame;
    Error *error;
    size_t slots, slots_read, rows, rows_read;

    char *dictionary, *values; /* for texts, the values start with the dictionary */
    size_t dictionary_count, value_count, item_count;
    uint32_t *codes;
    size_t *starts;

    Buffer scratch; /* for these, which have an entry for each slot of a page */
    uint32_t *repetitions, *definitions, *indexes;
} Decoding;

static bool holds_texts(const Decoding *it) {
    return it->leaf->stored == STORED_BYTES || it->leaf->stored == STORED_BOOLEAN;
}

static bool check_page(const Decoding *it, const Page *page) {
    return !(page->repetitions.failed || page->definitions.failed || page->values.failed) ||
           refuse_parquet(it->error, "a page holds fewer values than it says");
}

static void decode_plain(const Decoding *it, Cursor *cursor, size_t count, char *out) {
    if (holds_texts(it)) {
        decode_texts(cursor, count, (Bytes *)(void *)out);
        return;
    }
    Bytes values = cursor_take(cursor, count * it->leaf->size);
    memcpy(out, values.data, values.size);
}

static bool read_dictionary(Decoding *it, Page *page) {
    if (it->dictionary || it->slots_read > 0 || page->count > page->values.rest.size)
        return refuse_parquet(it->error, "a dictionary is out of place, or cut short");
    it->dictionary = frame_allocate(it->frame, page->count, it->leaf->size, it->error);
    if (!it->dictionary)
        return false;
    it->dictionary_count = page->count;
    it->value_count = holds_texts(it) ? page->count : 0;
    decode_plain(it, &page->values, page->count, it->dictionary);
    return check_page(it, page);
}

static bool make_values(Decoding *it) {
    if (it->values)
        return true;
    size_t size = it->leaf->size;
    it->values =
        frame_allocate(it->frame, it->value_count + it->slots - it->slots_read, size, it->error);
    if (it->values && it->value_count > 0)
        memcpy(it->values, it->dictionary, it->value_count * size);
    return it->values != NULL;
}

static bool decode_indexes(Decoding *it, Page *page, size_t count) {
    Cursor *cursor = &page->values;
    if (it->leaf->stored == STORED_BOOLEAN && page->encoding == ENCODING_PLAIN) {
        decode_bits(cursor, 1, count, it->indexes);
    } else if (it->leaf->stored == STORED_BOOLEAN && page->encoding == ENCODING_RUNS) {
        cursor_take(cursor, sizeof(uint32_t));
        decode_runs(cursor, 1, count, it->indexes);
    } else if (page->encoding == ENCODING_DICTIONARY || page->encoding == ENCODING_OLD_DICTIONARY) {
        decode_runs(cursor, cursor_integer(cursor, 1), count, it->indexes);
    } else {
        return refuse_encoding(page->encoding, it->error);
    }
    if (!check_page(it, page))
        return false;
    uint32_t highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = it->indexes[i] > highest ? it->indexes[i] : highest;
    return highest < it->dictionary_count ||
           refuse_parquet(it->error, "an index lies outside its dictionary");
}

/* Inlined once for each usual size, which turns the copies into single moves. */
__attribute__((always_inline)) static inline void gather(const Decoding *it, size_t count,
                                                         size_t size, char *restrict out) {
    for (size_t i = 0; i < count; i++)
        memcpy(out + i * size, it->dictionary + it->indexes[i] * size, size);
}

static void look_up(const Decoding *it, size_t count, char *out) {
    if (it->leaf->size == 8)
        gather(it, count, 8, out);
    else if (it->leaf->size == 4)
        gather(it, count, 4, out);
    else
        gather(it, count, it->leaf->size, out);
}

/* Each text is the start of the one before it, and a rest of its own. */
static bool join_prefixes(Decoding *it, const uint32_t *prefixes, size_t count, Bytes *texts) {
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size += prefixes[i] + texts[i].size;
    char *at;
    if (!FRAME_NEW(at, size, it->frame, it->error))
        return false;
    Bytes last = bytes_of("");
    for (size_t i = 0; i < count; at += last.size, i++) {
        if (prefixes[i] > last.size)
            return refuse_parquet(it->error, "a text repeats more than the one before it has");
        memcpy(mempcpy(at, last.data, prefixes[i]), texts[i].data, texts[i].size);
        last = texts[i] = (Bytes){at, prefixes[i] + texts[i].size};
    }
    return true;
}

static bool decode_prefixed(Decoding *it, Page *page, size_t count, char *out) {
    size_t size = it->leaf->size;
    uint32_t *prefixes = NULL;
    Bytes *texts = NULL;
    bool ok = NEW(prefixes, count, it->error) && NEW(texts, count, it->error);
    if (ok) {
        decode_deltas(&page->values, sizeof *prefixes, count, (char *)prefixes);
        decode_sized_texts(&page->values, count, it->indexes, texts);
    }
    ok = ok && check_page(it, page) && join_prefixes(it, prefixes, count, texts);
    for (size_t i = 0; ok && i < count; i++) {
        ok = holds_texts(it) || texts[i].size == size ||
             refuse_parquet(it->error, "a value has another size than its column");
        if (ok)
            memcpy(out + i * size, holds_texts(it) ? (const char *)&texts[i] : texts[i].data, size);
    }
    free(prefixes);
    free(texts);
    return ok;
}

static bool decode_values(Decoding *it, Page *page, size_t count, char *out) {
    Stored stored = it->leaf->stored;
    if (page->encoding == ENCODING_PLAIN)
        decode_plain(it, &page->values, count, out);
    else if (page->encoding == ENCODING_DELTAS &&
             (stored == STORED_INT32 || stored == STORED_INT64))
        decode_deltas(&page->values, it->leaf->size, count, out);
    else if (page->encoding == ENCODING_SPLIT && !holds_texts(it))
        decode_split(&page->values, it->leaf->size, count, out);
    else if (page->encoding == ENCODING_SIZED_TEXTS && holds_texts(it))
        decode_sized_texts(&page->values, count, it->indexes, (Bytes *)(void *)out);
    else if (page->encoding == ENCODING_PREFIXED_TEXTS)
        return decode_prefixed(it, page, count, out);
    else if (decode_indexes(it, page, count))
        look_up(it, count, out);
    else
        return false;
    return check_page(it, page);
}

static bool has_codes(const Decoding *it, const Page *page) {
    bool indexed =
        page->encoding == ENCODING_DICTIONARY || page->encoding == ENCODING_OLD_DICTIONARY;
    return it->leaf->stored == STORED_BOOLEAN || (holds_texts(it) && indexed);
}

/* What the levels of a page add up to. */
typedef struct {
    size_t items, values;
    bool full; /* every slot has a value, and the definitions are not decoded */
} SlotCounts;

static bool read_levels(Decoding *it, Page *page, SlotCounts *counts) {
    const Leaf *leaf = it->leaf;
    size_t width = leaf->value_level ? 32 - __builtin_clz(leaf->value_level) : 0;
    if (leaf->item_level > 0)
        decode_runs(&page->repetitions, 1, page->count, it->repetitions);
    *counts = (SlotCounts){
        page->count, page->count,
        width == 0 || runs_repeat(page->definitions, width, page->count, leaf->value_level)};
    if (!counts->full)
        decode_runs(&page->definitions, width, page->count, it->definitions);
    if (!check_page(it, page))
        return false;
    for (size_t i = 0; !counts->full && i < page->count; i++) {
        counts->items -= it->definitions[i] < leaf->item_level;
        counts->values -= it->definitions[i] != leaf->value_level;
    }
    return true;
}

/* A slot of repetition level 0 starts a row. */
static bool add_starts(Decoding *it, size_t count, const SlotCounts *counts) {
    for (size_t i = 0, item = it->item_count; i < count; i++) {
        if (it->repetitions[i] == 0 && it->rows_read == it->rows)
            return refuse_parquet(it->error, "a column has more rows than its row group");
        if (it->repetitions[i] == 0)
            it->starts[it->rows_read++] = item;
        item += counts->full || it->definitions[i] >= it->leaf->item_level;
    }
    return true;
}

/* Codes are written only from the first page on whose items are not simply the next values. */
static bool add_codes(Decoding *it, size_t count, const SlotCounts *counts, bool indexed) {
    if (!it->codes && !indexed && counts->items == counts->values &&
        it->item_count == it->value_count)
        return true;
    if (!it->codes) {
        if (!FRAME_NEW(it->codes, it->slots, it->frame, it->error))
            return false;
        for (size_t i = 0; i < it->item_count; i++)
            it->codes[i] = (uint32_t)i;
    }
    for (size_t i = 0; !indexed && i < counts->values; i++)
        it->indexes[i] = (uint32_t)(it->value_count + i);
    uint32_t *code = it->codes + it->item_count;
    const uint32_t *next = it->indexes;
    if (counts->items == counts->values)
        memcpy(code, next, counts->items * sizeof *code);
    for (size_t i = 0; counts->items > counts->values && i < count; i++)
        if (it->definitions[i] >= it->leaf->item_level)
            *code++ = it->definitions[i] == it->leaf->value_level ? *next++ : NO_VALUE;
    return true;
}

static bool make_scratch(Decoding *it, size_t count) {
    size_t size = 3 * count * sizeof(uint32_t);
    if (count > it->slots - it->slots_read)
        return refuse_parquet(it->error, "a page holds more values than its column");
    if (!limit_bytes(&it->frame->limits, size, it->error))
        return false;
    if (!buffer_reserve(&it->scratch, size))
        return FAIL_MEMORY(it->error);
    it->repetitions = BUFFER_ITEMS(&it->scratch, uint32_t);
    it->definitions = it->repetitions + count;
    it->indexes = it->definitions + count;
    return true;
}

static bool add_values(Decoding *it, Page *page, size_t count) {
    if (count == 0)
        return true;
    if (has_codes(it, page))
        return decode_indexes(it, page, count);
    return make_values(it) &&
           decode_values(it, page, count, it->values + it->value_count * it->leaf->size);
}

static bool read_data(Decoding *it, Page *page) {
    SlotCounts counts;
    bool indexed = has_codes(it, page);
    if (!make_scratch(it, page->count) || !read_levels(it, page, &counts) ||
        !add_values(it, page, counts.values) ||
        (it->starts && !add_starts(it, page->count, &counts)) ||
        !add_codes(it, page->count, &counts, indexed))
        return false;
    it->slots_read += page->count;
    it->rows_read += it->starts ? 0 : page->count;
    it->item_count += counts.items;
    it->value_count += indexed ? 0 : counts.values;
    return true;
}

static bool begin(Decoding *it) {
    if (it->slots > INT32_MAX || it->slots < it->rows)
        return refuse_parquet(it->error, "a column's count of values cannot be right");
    if (it->leaf->stored == STORED_BOOLEAN) {
        it->dictionary = (char *)BOOLEAN_TEXTS;
        it->dictionary_count = it->value_count = 2;
    }
    return frame_count(it->frame, it->slots, it->error) &&
           (it->leaf->item_level == 0 || FRAME_NEW(it->starts, it->rows + 1, it->frame, it->error));
}

static bool finish(Decoding *it, Chunk *chunk) {
    if (it->rows_read != it->rows)
        return refuse_parquet(it->error, "a column has another number of rows than its row group");
    if (it->starts)
        it->starts[it->rows] = it->item_count;
    *chunk =
        (Chunk){{it->leaf->type, it->values ? it->values : it->dictionary, it->codes}, it->starts};
    if (it->leaf->type.kind == TYPE_TEXT)
        return frame_check_texts(it->frame, &chunk->items, it->item_count, it->value_count,
                                 it->error);
    return widen_values(it->frame, it->leaf, it->value_count, &chunk->items, it->error);
}

bool parquet_read_column(Pages *pages, size_t slots, size_t rows, Chunk *chunk, Task *task,
                         Error *error) {
    Decoding it = {pages->leaf, pages->frame, error, .slots = slots, .rows = rows};
    bool ok = begin(&it);
    for (Page page; ok && it.slots_read < slots && !task_canceled(task);) {
        ok = pages_next(pages, &page, error);
        if (ok && page.kind != PAGE_OTHER)
            ok = page.kind == PAGE_DATA ? read_data(&it, &page) : read_dictionary(&it, &page);
    }
    buffer_free(&it.scratch);
    return ok && (task_canceled(task) || finish(&it, chunk));
}
