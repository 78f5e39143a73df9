/* A sparse matrix in any format, opened: its shape is known, and its entries can be visited any
 * number of times. */
#pragma once

#include "core/base/task.h"

/* The place lies within the shape. False stops the visit, and sets the task's error. */
typedef bool EntryVisitor(void *context, size_t row, size_t col, double value);

typedef struct Entries Entries;
struct Entries {
    Task *task;
    const char *format;
    size_t rows, cols;
    size_t size;        /* the bytes that describe it */
    size_t first_index; /* what the format calls its first row */
    bool dense;         /* every cell is listed */

    void *state; /* the format's own */
    bool (*visit)(const Entries *entries, EntryVisitor *visitor, void *context);
    void (*free_state)(void *state);
};

/* Entries for one place add up. */
static inline bool entries_visit(const Entries *entries, EntryVisitor *visitor, void *context) {
    return entries->visit(entries, visitor, context) && task_check(entries->task);
}

/* The shape stays known. */
static inline void entries_close(Entries *entries) {
    if (entries->state)
        entries->free_state(entries->state);
    entries->state = NULL;
}
