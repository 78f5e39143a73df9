#include "api/read/arrow/flatten.h"

#include "core/base/memory.h"

static bool is_list(const ArrowField *field) {
    return field->layout == LAYOUT_LIST || field->layout == LAYOUT_FIXED_LIST;
}

/* Whether its children are read. A row of a frame holds one level of lists. */
static bool is_branch(const ArrowField *field, bool in_list) {
    return field->layout == LAYOUT_STRUCT ||
           (is_list(field) && !in_list && field->child_count == 1);
}

static bool add_fields(Frame *frame, const ArrowField *field, bool in_list, Buffer *path,
                       Error *error) {
    if (field->dictionary)
        return add_fields(frame, field->dictionary, in_list, path, error);
    if (!is_branch(field, in_list))
        return buffer_check(path, error) && frame_add_field(frame, buffer_bytes(path), error);
    if (is_list(field))
        return add_fields(frame, field->children, true, path, error);
    size_t size = path->size;
    for (size_t i = 0; i < field->child_count; i++) {
        path->size = size;
        buffer_repeat(path, '.', size > 0);
        buffer_add(path, bytes_first(field->children[i].name, LONGEST_NAME));
        if (!add_fields(frame, &field->children[i], in_list, path, error))
            return false;
    }
    return true;
}

bool arrow_add_fields(Frame *frame, const ArrowField *root, Error *error) {
    Buffer path = {0};
    buffer_add(&path, bytes_first(root->name, root->layout == LAYOUT_STRUCT ? 0 : LONGEST_NAME));
    bool ok = add_fields(frame, root, false, &path, error);
    buffer_free(&path);
    return ok;
}

/* The slots of an array that a chunk's items come from. */
typedef struct {
    size_t count;
    size_t first;          /* where they follow one another, and `codes` is NULL */
    const uint32_t *codes; /* otherwise an item: its slot, or NO_VALUE */
    size_t end;            /* no slot lies at or past this */
    const size_t *starts;  /* as a chunk's */
} Selection;

typedef struct {
    Frame *frame;
    Chunk *chunk; /* the next to be filled */
    Error *error;
} Flattening;

static uint32_t slot_of(const Selection *selection, size_t item) {
    return selection->codes ? selection->codes[item] : (uint32_t)(selection->first + item);
}

static bool bit_at(Bytes bits, size_t index) {
    return (unsigned char)bits.data[index / 8] >> index % 8 & 1;
}

static bool check_room(const Flattening *it, Bytes buffer, size_t count, size_t size) {
    return count * size <= buffer.size || refuse_arrow(it->error, "a buffer is too short");
}

static int64_t integer_at(const ArrowField *field, size_t slot) {
    const char *at = field->buffers[1].data + slot * field->type.size;
    if (field->type.size == sizeof(int32_t))
        return load_signed(at, sizeof(int32_t));
    return field->type.kind == TYPE_SIGNED ? load_signed(at, field->type.size)
                                           : (int64_t)load_unsigned(at, field->type.size);
}

/* Applies the array's offset and its nulls. */
static bool enter(const Flattening *it, const ArrowField *field, Selection *selection) {
    if (selection->end > field->length || field->offset + selection->end >= NO_VALUE)
        return refuse_arrow(it->error, "an array is shorter than its rows need");
    Selection outer = *selection;
    selection->first += field->offset;
    selection->end += field->offset;
    if (!field->has_nulls && !(outer.codes && field->offset > 0))
        return true;
    uint32_t *codes;
    if ((field->has_nulls && !check_room(it, field->buffers[0], (selection->end + 7) / 8, 1)) ||
        !FRAME_NEW(codes, outer.count, it->frame, it->error))
        return false;
    for (size_t i = 0; i < outer.count; i++) {
        uint32_t slot = slot_of(&outer, i);
        bool valid = slot != NO_VALUE &&
                     (!field->has_nulls || bit_at(field->buffers[0], slot + field->offset));
        codes[i] = valid ? slot + (uint32_t)field->offset : NO_VALUE;
    }
    selection->codes = codes;
    return true;
}

static bool look_up(const Flattening *it, const ArrowField *field, Selection *selection) {
    uint32_t *codes;
    if (field->layout != LAYOUT_FIXED || field->type.kind > TYPE_UNSIGNED)
        return refuse_arrow(it->error, "a dictionary's indexes are no integers");
    if (!check_room(it, field->buffers[1], selection->end, field->type.size) ||
        !FRAME_NEW(codes, selection->count, it->frame, it->error))
        return false;
    size_t end = 0;
    for (size_t i = 0; i < selection->count; i++) {
        uint32_t slot = slot_of(selection, i);
        size_t index = slot == NO_VALUE ? 0 : size_min(integer_at(field, slot), NO_VALUE);
        codes[i] = slot == NO_VALUE ? NO_VALUE : (uint32_t)index;
        end = size_max(end, index + (slot != NO_VALUE));
    }
    *selection = (Selection){selection->count, 0, codes, end, selection->starts};
    return true;
}

typedef struct {
    size_t from, to;
} Span;

/* Of the items of a list, or the bytes of a text. */
static Span span_at(const ArrowField *field, uint32_t slot) {
    if (slot == NO_VALUE)
        return (Span){0};
    if (field->layout == LAYOUT_FIXED_LIST)
        return (Span){slot * field->list_length, (slot + 1) * field->list_length};
    return (Span){integer_at(field, slot), integer_at(field, slot + 1)};
}

static bool check_offsets(const Flattening *it, const ArrowField *field, const Selection *from) {
    return from->end == 0 || check_room(it, field->buffers[1], from->end + 1, field->type.size);
}

static bool list_items(const Flattening *it, const ArrowField *field, const Selection *lists,
                       Selection *items) {
    uint32_t *codes;
    if (!FRAME_NEW(codes, items->count, it->frame, it->error))
        return false;
    items->codes = codes;
    for (size_t i = 0; i < lists->count; i++) {
        Span span = span_at(field, slot_of(lists, i));
        for (size_t slot = span.from; slot < span.to; slot++)
            *codes++ = (uint32_t)slot;
    }
    return true;
}

static bool open_lists(const Flattening *it, const ArrowField *field, Selection *selection) {
    const Selection lists = *selection;
    size_t *starts;
    if (!check_offsets(it, field, &lists) ||
        !FRAME_NEW(starts, lists.count + 1, it->frame, it->error))
        return false;
    *selection = (Selection){.starts = starts};
    bool adjoin = true;
    for (size_t i = 0; i < lists.count; i++) {
        Span span = span_at(field, slot_of(&lists, i));
        starts[i] = selection->count;
        if (span.from > span.to || span.to >= NO_VALUE)
            return refuse_arrow(it->error, "the offsets of a list are out of order");
        if (span.from == span.to)
            continue;
        if (selection->count == 0)
            selection->first = span.from;
        adjoin &= span.from == selection->first + selection->count;
        selection->count += span.to - span.from;
        selection->end = size_max(selection->end, span.to);
    }
    starts[lists.count] = selection->count;
    return adjoin || list_items(it, field, &lists, selection);
}

static bool cut_text(Bytes heap, Span span, Bytes *text) {
    if (span.from > span.to || span.to > heap.size)
        return false;
    *text =
        span.from < span.to ? (Bytes){heap.data + span.from, span.to - span.from} : bytes_of("");
    return true;
}

/* A view is a size, and then the text or, past 12 bytes, its start, its heap and its place. */
static bool text_at(const ArrowField *field, uint32_t slot, Bytes *text) {
    enum { VIEW_BYTES = 16, LONGEST_INLINE = 12 };
    if (field->layout == LAYOUT_TEXT || slot == NO_VALUE)
        return cut_text(field->buffers[2], span_at(field, slot), text);
    const char *view = field->buffers[1].data + (size_t)slot * VIEW_BYTES;
    size_t size = load_unsigned(view, 4), heap = load_unsigned(view + 8, 4);
    size_t from = load_unsigned(view + 12, 4);
    *text = (Bytes){view + 4, size};
    return size <= LONGEST_INLINE ||
           (heap < field->heap_count &&
            cut_text(field->heaps[heap], (Span){from, from + size}, text));
}

/* Texts are listed by item, or by slot where a dictionary makes those fewer. */
static bool take_texts(const Flattening *it, const ArrowField *field, const Selection *from) {
    bool by_slot = from->codes && from->end < from->count;
    size_t count = by_slot ? from->end : from->count;
    Bytes *texts;
    if (!(field->layout == LAYOUT_TEXT
              ? check_offsets(it, field, from)
              : check_room(it, field->buffers[1], from->end, field->type.size)) ||
        !FRAME_NEW(texts, count, it->frame, it->error))
        return false;
    memset(texts, 0, count * sizeof *texts);
    for (size_t i = 0; i < from->count; i++) {
        uint32_t slot = slot_of(from, i);
        if (by_slot && (slot == NO_VALUE || texts[slot].data))
            continue;
        if (!text_at(field, slot, &texts[by_slot ? slot : i]))
            return refuse_arrow(it->error, "a text lies outside its buffer");
    }
    it->chunk->items = (Items){TEXT_TYPE, texts, by_slot ? from->codes : NULL};
    return frame_check_texts(it->frame, &it->chunk->items, from->count, count, it->error);
}

static bool take_booleans(const Flattening *it, const ArrowField *field, const Selection *from) {
    uint32_t *codes;
    if (!check_room(it, field->buffers[1], (from->end + 7) / 8, 1) ||
        !FRAME_NEW(codes, from->count, it->frame, it->error))
        return false;
    for (size_t i = 0; i < from->count; i++) {
        uint32_t slot = slot_of(from, i);
        codes[i] = slot == NO_VALUE ? NO_VALUE : bit_at(field->buffers[1], slot);
    }
    it->chunk->items = (Items){TEXT_TYPE, BOOLEAN_TEXTS, codes};
    return true;
}

/* The values stay where they are, but count as the cells that they become. */
static bool take_fixed(const Flattening *it, const ArrowField *field, const Selection *from) {
    if (!check_room(it, field->buffers[1], from->end, field->type.size))
        return false;
    size_t skipped = from->codes ? 0 : from->first * field->type.size;
    if (from->end > 0)
        it->chunk->items = (Items){field->type, field->buffers[1].data + skipped, from->codes};
    return frame_count(it->frame, from->count, it->error);
}

static bool take_leaf(const Flattening *it, const ArrowField *field, const Selection *from) {
    it->chunk->starts = from->starts;
    if (field->layout == LAYOUT_FIXED)
        return take_fixed(it, field, from);
    if (field->layout == LAYOUT_BITS)
        return take_booleans(it, field, from);
    if (field->layout == LAYOUT_TEXT || field->layout == LAYOUT_VIEWS)
        return take_texts(it, field, from);
    it->chunk->items.type.kind = field->layout == LAYOUT_NULL ? TYPE_NULL : TYPE_UNREAD;
    return true;
}

static bool flatten(Flattening *it, const ArrowField *field, Selection selection) {
    if (field->layout > LAYOUT_UNREAD && !enter(it, field, &selection))
        return false;
    if (field->dictionary)
        return look_up(it, field, &selection) && flatten(it, field->dictionary, selection);
    if (!is_branch(field, selection.starts != NULL)) {
        bool ok = take_leaf(it, field, &selection);
        it->chunk++;
        return ok;
    }
    bool ok = !is_list(field) || open_lists(it, field, &selection);
    for (size_t i = 0; ok && i < field->child_count; i++)
        ok = flatten(it, &field->children[i], selection);
    return ok;
}

bool arrow_add_batch(Frame *frame, const ArrowField *root, Error *error) {
    if (root->length == 0)
        return true;
    Flattening flattening = {frame, frame_add_batch(frame, root->length, error), error};
    return flattening.chunk &&
           flatten(&flattening, root, (Selection){.count = root->length, .end = root->length});
}
