/* What the texts of each cluster, or of each branch of a tree, are about. */
#pragma once

#include <stdint.h>

#include "core/base/matrix.h"
#include "core/base/task.h"
#include "core/base/text_list.h"

enum { TOPIC_KEYWORDS = 10, TOPIC_TYPICAL = 3, TYPICAL_BYTES_MAX = 300, NO_TYPICAL = -1 };

/* What part the topics have in the names of clusters. These numbers are stored. */
typedef enum {
    TOPICS_DESCRIBE,   /* none: other columns were clustered */
    TOPICS_NAME,       /* all of it: only the texts, or the user's vectors for them, were */
    TOPICS_START_NAME, /* the start: other columns were clustered with them */
} TopicUse;

typedef struct {
    size_t count;
    TextList names;         /* a topic; empty if its texts have no word */
    TextList keywords;      /* a topic: TOPIC_KEYWORDS, best first; the last may be empty */
    int32_t *typical;       /* a topic: TOPIC_TYPICAL rows with distinct texts, or NO_TYPICAL */
    TextList typical_texts; /* their starts */
    TopicUse use;
} Topics;

/* Rows with a text each, and where they lie. */
typedef struct {
    const TextList *texts;
    const uint32_t *node_of_row;
    const Matrix *points;         /* a node */
    const int32_t *topic_of_node; /* a topic without parts */
    size_t topics;
    size_t shown;          /* the first topics: the answer's clusters and those above them */
    const int32_t *parent; /* a topic: an earlier one, or NO_BRANCH; NULL if none has one */
} TopicRows;

bool topics_describe(const TopicRows *rows, Topics *topics, Task *task);

/* About the bytes that this holds. */
size_t topics_memory(size_t rows, size_t text_bytes);

void topics_free(Topics *topics);
