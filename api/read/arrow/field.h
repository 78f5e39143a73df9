/* Arrow's columnar format: a tree of fields, each with the array that it has in the present batch.
 * Files and the C data interface both fill such a tree. */
#pragma once

#include "api/read/frame/frame.h"

enum { ARROW_DEPTH_MAX = 32, ARROW_BUFFERS_MAX = 3 };

typedef enum {
    LAYOUT_NULL,
    LAYOUT_UNREAD,
    LAYOUT_FIXED, /* also the indexes of a dictionary */
    LAYOUT_BITS,
    LAYOUT_TEXT,
    LAYOUT_VIEWS,
    LAYOUT_LIST,
    LAYOUT_FIXED_LIST,
    LAYOUT_STRUCT,
} ArrowLayout;

typedef struct ArrowField ArrowField;
struct ArrowField {
    Bytes name;
    ArrowLayout layout;
    ValueType type;      /* of the values, or of the offsets of texts and lists */
    size_t list_length;  /* of a fixed list */
    size_t buffer_count; /* the first of which says what is valid */
    size_t child_count;
    ArrowField *children, *dictionary;
    int64_t dictionary_id;

    size_t length, offset;
    bool has_nulls;
    Bytes buffers[ARROW_BUFFERS_MAX];
    size_t heap_count;
    Bytes *heaps; /* what views point into */
};

/* Sets the layout and the type from a format string of the C data interface. */
void arrow_set_format(ArrowField *field, const char *format);

/* Zeroed fields that last as long as the frame; or NULL. */
ArrowField *arrow_new_fields(Frame *frame, size_t count, Error *error);

/* These are false, with the error set. */
bool refuse_arrow(Error *error, const char *fault);
bool refuse_arrow_depth(Error *error);
