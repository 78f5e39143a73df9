/* The HTTP server: libmicrohttpd, driven by the libuv loop. All of these belong to that thread.
 *
 * The loop only moves bytes. A handler that may block runs in a lane while its connection is
 * suspended, and a request that waits for a job is parked, holding no thread. */
#pragma once

#include "server/http/access.h"
#include "server/jobs/queue.h"

typedef struct Server Server;

/* Takes over the listening socket. */
Server *server_open(uv_loop_t *loop, Services *services, const Access *access, int listener,
                    Error *error);

/* Wakes the requests that wait for this job, or with an empty id all of them. Those that work on it
 * start again, and so find out if it is gone. */
void server_job_ended(Server *server, Id job);

/* The first step of stopping: new jobs are refused, and /readyz fails. */
void server_refuse_jobs(Server *server);

/* The second: accepts no more connections, answers the requests that wait, and calls `drained` once
 * no request is left. Those that still drag on at `cut_off_ms` are dropped. */
void server_drain(Server *server, double cut_off_ms, void (*drained)(void *context), void *context);

/* Before any request or once drained. It is freed on the loop's next turn. */
void server_close(Server *server);
