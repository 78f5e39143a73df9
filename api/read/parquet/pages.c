#include "api/read/parquet/pages.h"

#include <inttypes.h>
#include <zlib.h>

#include "core/base/memory.h"

/* Field numbers and enumerations from parquet.thrift. */
enum {
    HEADER_UNPACKED_SIZE = 2,
    HEADER_PACKED_SIZE,
    HEADER_CHECKSUM,
    HEADER_DATA,
    HEADER_DICTIONARY = 7,
    HEADER_DATA_2,
};
enum { DATA_COUNT = 1, DATA_ENCODING, DATA_DEFINITIONS_ENCODING, DATA_REPETITIONS_ENCODING };
enum { DATA_2_ENCODING = 4, DATA_2_DEFINITIONS_SIZE, DATA_2_REPETITIONS_SIZE, DATA_2_IS_PACKED };

bool refuse_encoding(int64_t encoding, Error *error) {
    return FAIL(error, ERROR_UNSUPPORTED, "unsupported_format",
                "The Parquet file uses encoding number %" PRId64
                " where Kith does not read it. Save it with the default settings.",
                encoding);
}

static bool unpack(Pages *pages, Codec codec, Bytes packed, size_t size, Cursor *out,
                   Error *error) {
    *out = (Cursor){packed, false};
    if (codec == CODEC_NONE)
        return true;
    bool lasts = pages->leaf->stored == STORED_BYTES;
    char *room =
        lasts ? frame_allocate(pages->frame, size, 1, error) : buffer_reserve(&pages->room, size);
    if (!room)
        return lasts ? false : FAIL_MEMORY(error);
    out->rest = (Bytes){room, size};
    return codec_unpack(codec, packed, room, size) ||
           refuse_parquet(error, "a page does not unpack");
}

static bool take_levels(Page *page, bool wanted, int64_t encoding, Cursor *levels, Error *error) {
    size_t size = wanted ? cursor_integer(&page->values, sizeof(uint32_t)) : 0;
    *levels = (Cursor){cursor_take(&page->values, size), page->values.failed};
    return !wanted || encoding == ENCODING_RUNS || refuse_encoding(encoding, error);
}

/* In the first version of a page the levels are packed with the values, behind their sizes. */
static bool open_page(Pages *pages, const ThriftStruct *data, Bytes packed, size_t size, Page *page,
                      Error *error) {
    const Leaf *leaf = pages->leaf;
    page->encoding = data->at[DATA_ENCODING].number;
    return unpack(pages, pages->codec, packed, size, &page->values, error) &&
           (page->kind == PAGE_DICTIONARY ||
            (take_levels(page, leaf->item_level > 0, data->at[DATA_REPETITIONS_ENCODING].number,
                         &page->repetitions, error) &&
             take_levels(page, leaf->value_level > 0, data->at[DATA_DEFINITIONS_ENCODING].number,
                         &page->definitions, error)));
}

static bool open_page_2(Pages *pages, const ThriftStruct *data, Bytes stored, size_t size,
                        Page *page, Error *error) {
    Cursor cursor = {stored, false};
    page->encoding = data->at[DATA_2_ENCODING].number;
    page->repetitions.rest = cursor_take(&cursor, data->at[DATA_2_REPETITIONS_SIZE].number);
    page->definitions.rest = cursor_take(&cursor, data->at[DATA_2_DEFINITIONS_SIZE].number);
    size_t levels = stored.size - cursor.rest.size;
    if (cursor.failed || levels > size)
        return refuse_parquet(error, "a page is shorter than its levels");
    bool packed = !data->at[DATA_2_IS_PACKED].present || data->at[DATA_2_IS_PACKED].number;
    return unpack(pages, packed ? pages->codec : CODEC_NONE, cursor.rest, size - levels,
                  &page->values, error);
}

static bool check_page(Pages *pages, const ThriftStruct *header, Bytes stored, Error *error) {
    int64_t size = header->at[HEADER_UNPACKED_SIZE].number;
    if (pages->cursor.failed || size < 0 || size > INT32_MAX)
        return refuse_parquet(error, "a page is cut short");
    size_t cost = size_max((size_t)size, stored.size);
    if (!limit_bytes(&pages->frame->limits, atomic_fetch_add(pages->unpacked, cost) + cost, error))
        return false;
    ThriftField checksum = header->at[HEADER_CHECKSUM];
    return !checksum.present ||
           (uint32_t)checksum.number == crc32_z(0, (const Bytef *)stored.data, stored.size) ||
           refuse_parquet(error, "a page does not match its checksum");
}

bool pages_next(Pages *pages, Page *page, Error *error) {
    ThriftStruct header = thrift_take(&pages->cursor);
    Bytes stored = cursor_take(&pages->cursor, header.at[HEADER_PACKED_SIZE].number);
    if (!check_page(pages, &header, stored, error))
        return false;
    size_t which = header.at[HEADER_DICTIONARY].present ? HEADER_DICTIONARY
                   : header.at[HEADER_DATA_2].present   ? HEADER_DATA_2
                                                        : HEADER_DATA;
    *page = (Page){.kind = PAGE_OTHER};
    if (!header.at[which].present)
        return true;
    ThriftStruct data = thrift_inner(header.at[which]);
    page->kind = which == HEADER_DICTIONARY ? PAGE_DICTIONARY : PAGE_DATA;
    page->count = (size_t)data.at[DATA_COUNT].number;
    return (which == HEADER_DATA_2 ? open_page_2 : open_page)(
        pages, &data, stored, (size_t)header.at[HEADER_UNPACKED_SIZE].number, page, error);
}
