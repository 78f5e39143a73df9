#include "api/result/container.h"

#include <assert.h>
#include <zlib.h>

#include "core/base/memory.h"

#define MAGIC "KITHDATA"

enum { FORMAT_VERSION = 1, ALIGNMENT = 8, PIECE_BYTES = 1 << 20 };

typedef struct {
    char magic[8];
    uint32_t version, reserved;
} Header;

typedef struct {
    uint32_t sections, checksum;
} Trailer;

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "arrays are stored as they lie in memory");
static_assert(sizeof(Section) == 48 && sizeof(Header) == 16, "the stored layout has no padding");

size_t item_size(ItemType type) {
    return type == TYPE_U8 ? 1 : type == TYPE_U64 || type == TYPE_F64 ? 8 : 4;
}

static uint32_t checksum(const void *bytes, size_t length) {
    return (uint32_t)crc32_z(0, bytes, length);
}

void container_begin(ContainerWriter *writer, Sink *sink) {
    Header header = {.version = FORMAT_VERSION};
    memcpy(header.magic, MAGIC, sizeof header.magic);
    sink_bytes(sink, &header, sizeof header);
    *writer = (ContainerWriter){.sink = sink, .offset = sizeof header};
}

void container_add(ContainerWriter *writer, const char *name, ItemType type, const void *items,
                   size_t count) {
    Section section = {.type = type, .offset = writer->offset, .count = count};
    memcpy(section.name, name, strnlen(name, sizeof section.name - 1));
    size_t length = count * item_size(type);
    /* In pieces, so that the copy finds in the cache what the checksum has just read. */
    for (size_t done = 0; done < length && !writer->sink->failed; done += PIECE_BYTES) {
        const unsigned char *piece = (const unsigned char *)items + done;
        size_t size = size_min(PIECE_BYTES, length - done);
        section.checksum = (uint32_t)crc32_z(section.checksum, piece, size);
        sink_bytes(writer->sink, piece, size);
    }
    for (writer->offset += length; writer->offset % ALIGNMENT != 0; writer->offset++)
        sink_char(writer->sink, 0);
    BUFFER_PUSH(&writer->directory, section);
}

bool container_end(ContainerWriter *writer, Error *error) {
    bool ok = buffer_check(&writer->directory, error);
    if (ok) {
        Bytes directory = buffer_bytes(&writer->directory);
        Trailer trailer = {directory.size / sizeof(Section),
                           checksum(directory.data, directory.size)};
        sink_bytes(writer->sink, directory.data, directory.size);
        sink_bytes(writer->sink, &trailer, sizeof trailer);
    }
    buffer_free(&writer->directory);
    return ok;
}

bool container_open(Container *container, Bytes bytes, Error *error) {
    if (bytes.size < sizeof(Header) + sizeof(Trailer) || !bytes_start(bytes, MAGIC) ||
        bytes.size % ALIGNMENT != 0 || (uintptr_t)bytes.data % ALIGNMENT != 0)
        return FAIL_DAMAGED(error, "header");
    const Header *header = (const Header *)bytes.data;
    if (header->version != FORMAT_VERSION)
        return FAIL(error, ERROR_INTERNAL, "unknown_result_version",
                    "The result is stored in format %u, and this release reads format %d. Use the "
                    "release that wrote it, or run the job again.",
                    header->version, FORMAT_VERSION);
    const Trailer *trailer = (const Trailer *)bytes_end(bytes) - 1;
    size_t length = trailer->sections * sizeof(Section);
    if (length > bytes.size - sizeof(Header) - sizeof(Trailer))
        return FAIL_DAMAGED(error, "directory");
    const Section *sections = (const Section *)trailer - trailer->sections;
    if (checksum(sections, length) != trailer->checksum)
        return FAIL_DAMAGED(error, "directory");
    *container = (Container){bytes, sections, trailer->sections};
    return true;
}

const Section *container_find(const Container *container, const char *name) {
    for (size_t i = 0; i < container->count; i++)
        if (strncmp(container->sections[i].name, name, SECTION_NAME_SIZE) == 0)
            return &container->sections[i];
    return NULL;
}

const void *container_items(const Container *container, const Section *section, ItemType type) {
    size_t length = size_product(section->count, item_size(type));
    if (section->type != type || section->offset % ALIGNMENT != 0 ||
        section->offset > container->bytes.size || length > container->bytes.size - section->offset)
        return NULL;
    const char *items = container->bytes.data + section->offset;
    return checksum(items, length) == section->checksum ? items : NULL;
}
