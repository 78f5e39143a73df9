/* The messages of an Arrow file or stream, in an order in which they can be read. */
#pragma once

#include "api/read/arrow/flatbuffer.h"

typedef enum { MESSAGE_SCHEMA = 1, MESSAGE_DICTIONARY, MESSAGE_BATCH } MessageKind;

typedef struct {
    MessageKind kind;
    FlatTable header;
    Bytes body;
} Message;

/* Its tables point at `damaged`, so it must stay where it was opened. */
typedef struct {
    Bytes data;
    FlatTable schema;
    bool damaged;

    bool is_file;
    FlatVector blocks[2]; /* of a file: where the remaining dictionaries and batches lie */
    size_t at;            /* of a stream: where the next message lies */
    size_t spare_bytes;
} Messages;

void messages_open(Messages *messages, Bytes data);

/* False at the end, and for damage. */
bool messages_next(Messages *messages, Message *message);
