#include "api/read/frame/rows.h"

#include <math.h>

#include "api/read/text/unicode.h"
#include "core/base/memory.h"

/* Columns are turned into rows in tiles that stay in the cache. */
enum { TILE_CELLS = 1 << 12, TILE_ROWS_MIN = 8 };

typedef struct {
    size_t field, item;
} Origin;

typedef struct {
    const Frame *borrowed; /* NULL for the source's own frame, which moves with it */
    Origin origins[];      /* a column */
} Spread;

static const Frame *frame_of(const Source *source) {
    const Spread *spread = source->state;
    return spread->borrowed ? spread->borrowed : &source->frame;
}

static void fill_lists(const Chunk *chunk, size_t length, size_t first, size_t count, double *tile,
                       size_t width) {
    for (size_t row = first; row < first + count; row++, tile += width) {
        if (chunk->starts && chunk->starts[row] < chunk->starts[row + 1])
            items_to_numbers(&chunk->items, chunk->starts[row], length, tile, 1);
        else
            for (size_t i = 0; i < length; i++)
                tile[i] = NAN;
    }
}

static void fill_tile(const Frame *frame, const FrameBatch *batch, size_t first, size_t count,
                      double *tile, size_t width) {
    for (size_t field = 0; field < frame->names.count; tile += frame->widths[field++]) {
        const Chunk *chunk = &batch->chunks[field];
        if (chunk->starts || frame->widths[field] > 1)
            fill_lists(chunk, frame->widths[field], first, count, tile, width);
        else
            items_to_numbers(&chunk->items, first, count, tile, width);
    }
}

static bool visit_part(const Source *source, Part part, Visit *visit) {
    const Frame *frame = frame_of(source);
    const FrameBatch *batch = frame_batch(frame, part.batch);
    size_t width = source->width, tile_rows = size_max(TILE_CELLS / width, TILE_ROWS_MIN);
    size_t start = part.first_row - batch->first_row, end = start + part.rows;
    double *own = visit->row.numbers, *tile;
    bool go_on = NEW(tile, tile_rows * width, visit->error);
    visit->row.batch = part.batch;
    for (size_t first = start; go_on && first < end; first += tile_rows) {
        size_t count = size_min(tile_rows, end - first);
        fill_tile(frame, batch, first, count, tile, width);
        for (size_t i = 0; go_on && i < count; i++) {
            visit->row.numbers = tile + i * width;
            go_on = visit_row(visit);
        }
    }
    visit->row.numbers = own;
    free(tile);
    return go_on;
}

static Cell cell_at(const Source *source, const Row *row, size_t column, Spelling *spelling) {
    const Spread *spread = source->state;
    const FrameBatch *batch = frame_batch(frame_of(source), row->batch);
    const Chunk *chunk = &batch->chunks[spread->origins[column].field];
    size_t at = row->index - batch->first_row;
    if (!chunk->starts)
        return item_cell(&chunk->items, at, spelling);
    size_t item = chunk->starts[at] + spread->origins[column].item;
    return item < chunk->starts[at + 1] ? item_cell(&chunk->items, item, spelling) : EMPTY_CELL;
}

static const uint32_t *codes_at(const Source *source, size_t batch, size_t column,
                                size_t *first_row) {
    const Spread *spread = source->state;
    const FrameBatch *rows = frame_batch(frame_of(source), batch);
    const Chunk *chunk = &rows->chunks[spread->origins[column].field];
    *first_row = rows->first_row;
    return chunk->starts || chunk->items.type.kind != TYPE_TEXT ? NULL : chunk->items.codes;
}

static bool holds_lists(const Frame *frame, size_t field) {
    for (size_t i = 0; i < frame_batch_count(frame); i++)
        if (frame_batch(frame, i)->chunks[field].starts)
            return true;
    return false;
}

static bool name_spread_columns(Source *source, const Spread *spread) {
    Error *error = &source->task->error;
    Buffer name = {0};
    bool ok = true;
    for (size_t column = 0; ok && column < source->width; column++) {
        Origin origin = spread->origins[column];
        name.size = 0;
        buffer_add(&name, text_list_bytes(&frame_of(source)->names, origin.field));
        if (origin.item > 0 || holds_lists(frame_of(source), origin.field))
            buffer_format(&name, "[%zu]", origin.item);
        /* pandas stores row labels other than 0, 1, 2 under this name. */
        if (bytes_are(buffer_bytes(&name), "__index_level_0__"))
            source->row_names = column;
        ok =
            buffer_check(&name, error) && text_list_add(&source->names, buffer_bytes(&name), error);
    }
    buffer_free(&name);
    return ok;
}

static void warn_of_unread_fields(const Frame *frame, Warnings *warnings) {
    size_t count = 0, first = 0;
    for (size_t field = frame->names.count; frame_batch_count(frame) > 0 && field-- > 0;) {
        if (frame_batch(frame, 0)->chunks[field].items.type.kind == TYPE_UNREAD) {
            first = field;
            count++;
        }
    }
    if (count > 0)
        warnings_add(warnings, "unread_column",
                     "Maps, lists of lists, intervals and bytes that are not UTF-8 text are read "
                     "as empty cells. That goes for %zu column%s \"%s\".",
                     count, count == 1 ? ", namely" : "s, such as",
                     excerpt(text_list_bytes(&frame->names, first)).text);
}

static bool add_parts(Source *source, const Frame *frame) {
    for (size_t i = 0; i < frame_batch_count(frame); i++) {
        size_t part = source_part_count(source);
        if (!source_add_rows(source, frame_batch(frame, i)->rows, source->width))
            return false;
        for (; part < source_part_count(source); part++)
            BUFFER_ITEMS(&source->parts, Part)[part].batch = i;
    }
    return true;
}

bool frame_open(Source *source, const Frame *frame) {
    Error *error = &source->task->error;
    for (size_t field = 0; field < frame->names.count; field++)
        source->width += frame->widths[field];
    if (!limit_columns(source->limits, source->width, error) ||
        !limit_rows(source->limits, frame->rows, error))
        return false;
    Spread *spread = allocate(1, sizeof *spread + source->width * sizeof(Origin), error);
    if (!spread)
        return false;
    spread->borrowed = frame == &source->frame ? NULL : frame;
    for (size_t field = 0, column = 0; field < frame->names.count; field++)
        for (size_t item = 0; item < frame->widths[field]; item++)
            spread->origins[column++] = (Origin){field, item};
    source->state = spread;
    source->free_state = free;
    source->visit_part = visit_part;
    source->cell_at = cell_at;
    source->codes_at = codes_at;
    source->detected.format = frame->format;
    source->binary = true;
    source->size = frame->size;
    warn_of_unread_fields(frame, &source->task->warnings);
    return source->width == 0 ||
           ((frame->nameless || name_spread_columns(source, spread)) && add_parts(source, frame));
}
