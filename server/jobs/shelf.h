/* Small tables that were read when their jobs were submitted, kept for a few seconds so that a job
 * which starts soon, and on this daemon, is not read twice. Any thread may call these. */
#pragma once

#include <pthread.h>

#include "api/submission.h"
#include "server/base/id.h"

/* A job that is ready to run. It lives on the heap. */
typedef struct {
    Params params;
    Submission submission;
} Checked;

void checked_free(Checked *checked);

enum { SHELF_PLACES = 128 };

typedef struct {
    pthread_mutex_t lock;
    size_t room; /* bytes */
    struct ShelfPlace {
        Id job;
        Checked *checked;
        size_t bytes;
        double expires_ms;
    } places[SHELF_PLACES];
} Shelf;

void shelf_init(Shelf *shelf, size_t room);

/* True if the shelf took it over. It stays until it is taken or shelf_expire_soon is called. */
bool shelf_put(Shelf *shelf, Id job, Checked *checked);
void shelf_expire_soon(Shelf *shelf, Id job);

/* NULL if it is not there. */
Checked *shelf_take(Shelf *shelf, Id job);

/* Frees what has expired by this time. */
void shelf_clear(Shelf *shelf, double now_ms);
