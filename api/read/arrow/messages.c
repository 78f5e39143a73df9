#include "api/read/arrow/messages.h"

#include "api/read/formats.h"
#include "api/read/frame/values.h"

/* Slots and sizes from Arrow's Message.fbs and File.fbs. */
enum { MESSAGE_HEADER_TAG = 1, MESSAGE_HEADER, MESSAGE_BODY_SIZE };
enum { FOOTER_SCHEMA = 1, FOOTER_DICTIONARIES, FOOTER_BATCHES };
enum { BLOCK_SIZE = 24, WORD = 4 };

static bool take(Messages *messages, size_t size, Bytes *taken) {
    /* Counting the bytes keeps a footer from naming one message over and over. */
    if (messages->at > messages->data.size || size > messages->data.size - messages->at ||
        size > messages->spare_bytes) {
        messages->damaged = true;
        return false;
    }
    *taken = (Bytes){messages->data.data + messages->at, size};
    messages->at += size;
    messages->spare_bytes -= size;
    return true;
}

/* A message is a marker, which old writers lack, the size of its header, that, and a body. */
static bool take_message(Messages *messages, Message *message) {
    Bytes word, header;
    if (!take(messages, WORD, &word) ||
        (bytes_are(word, ARROW_MARKER) && !take(messages, WORD, &word)) ||
        !take(messages, load_unsigned(word.data, WORD), &header) || header.size == 0)
        return false;
    FlatTable root = flat_root(header, &messages->damaged);
    message->kind = (MessageKind)flat_integer(root, MESSAGE_HEADER_TAG, 1, 0);
    message->header = flat_table(root, MESSAGE_HEADER);
    return take(messages, (size_t)flat_integer(root, MESSAGE_BODY_SIZE, 8, 0), &message->body) &&
           !messages->damaged;
}

/* A file ends in its footer, the size of that, and the word that it starts with. */
static void open_file(Messages *messages) {
    size_t tail = WORD + strlen(ARROW_MAGIC);
    Bytes data = messages->data, footer;
    if (data.size < tail || !bytes_finish(data, ARROW_MAGIC)) {
        messages->damaged = true;
        return;
    }
    size_t size = load_unsigned(bytes_end(data) - tail, WORD);
    messages->at = data.size - tail - size;
    if (!take(messages, size, &footer))
        return;
    FlatTable root = flat_root(footer, &messages->damaged);
    messages->schema = flat_table(root, FOOTER_SCHEMA);
    messages->blocks[0] = flat_vector(root, FOOTER_DICTIONARIES, BLOCK_SIZE);
    messages->blocks[1] = flat_vector(root, FOOTER_BATCHES, BLOCK_SIZE);
}

void messages_open(Messages *messages, Bytes data) {
    *messages = (Messages){
        .data = data, .is_file = bytes_start(data, ARROW_MAGIC), .spare_bytes = data.size};
    Message first;
    if (messages->is_file)
        open_file(messages);
    else if (take_message(messages, &first) && first.kind == MESSAGE_SCHEMA)
        messages->schema = first.header;
}

bool messages_next(Messages *messages, Message *message) {
    if (!messages->is_file)
        return messages->at < messages->data.size && take_message(messages, message);
    FlatVector *blocks = &messages->blocks[messages->blocks[0].count == 0];
    if (blocks->count == 0)
        return false;
    messages->at = load_unsigned(blocks->items, 8);
    *blocks = (FlatVector){blocks->items + BLOCK_SIZE, blocks->count - 1};
    messages->damaged |= !take_message(messages, message);
    return !messages->damaged;
}
