/* A few threads that do blocking errands for the event loop. Each kind of errand has a lane to
 * itself, so that quick ones never wait behind slow ones. Within a lane owners take turns, and no
 * owner gets all of the threads. */
#pragma once

#include <sys/queue.h>
#include <uv.h>

#include "core/base/error.h"
#include "server/base/id.h"

typedef struct Errand {
    void (*run)(void *context);  /* on one of the lane's threads */
    void (*done)(void *context); /* afterwards, on the loop's */
    void *context;
    Id owner; /* empty where there are no keys */

    /* The rest is the lane's. */
    TAILQ_ENTRY(Errand) link;
    uint64_t turn;
    bool is_waiting;
} Errand;

typedef struct Lane Lane;

/* The threads of a lane that `yields` let the rest of the daemon go first. */
Lane *lane_open(uv_loop_t *loop, size_t threads, bool yields, Error *error);

/* The errand stays the caller's, and must live until it is done. */
void lane_send(Lane *lane, Errand *errand);

/* True if the errand had not started. It is then neither run nor reported as done. */
bool lane_recall(Lane *lane, Errand *errand);

/* Only when every errand is done. The lane is freed on the loop's next turn. */
void lane_close(Lane *lane);
