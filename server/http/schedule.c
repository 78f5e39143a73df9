/* Where and when a handler runs. What a request will cost is not known from its bytes, so it is
 * measured: a handler starts in a lane for light work, and once it has taken more time or memory
 * than that allows, it is cancelled and started again in the heavy lane. */
#include "core/base/memory.h"
#include "server/http/state.h"

enum { LIGHT_MS_MAX = 100, LIGHT_BYTES_MAX = 16 << 20 };

/* The storing lane's threads mostly wait for the disk, and share each flush. */
enum { QUICK_THREADS = 4, STORING_THREADS = 8, LIGHT_THREADS = 4 };
enum { HEAVY_THREADS_MIN = 4, HEAVY_THREADS_MAX = 8, HEAVY_TEAMS_THREADS = 40 };

_Static_assert(QUICK_THREADS + STORING_THREADS + LIGHT_THREADS + HEAVY_TEAMS_THREADS +
                       BRIEF_JOBS_THREADS <=
                   BLAS_CALLERS_MAX,
               "each of them may call OpenBLAS");

static size_t heavy_threads(const Server *server) {
    return size_min(size_max(server->services->config->workers, HEAVY_THREADS_MIN),
                    HEAVY_THREADS_MAX);
}

bool schedule_open_lanes(Server *server, uv_loop_t *loop, Error *error) {
    const size_t threads[LANE_COUNT] = {
        [LANE_QUICK] = QUICK_THREADS,
        [LANE_STORING] = STORING_THREADS,
        [LANE_LIGHT] = LIGHT_THREADS,
        [LANE_HEAVY] = heavy_threads(server),
    };
    for (size_t lane = 0; lane < LANE_COUNT; lane++)
        if (!(server->lanes[lane] = lane_open(loop, threads[lane], lane == LANE_HEAVY, error)))
            return false;
    return true;
}

LaneKind schedule_first_lane(const Route *route) {
    bool is_view = route->lane == LANE_HEAVY && strcmp(route->method, "GET") == 0;
    return is_view || (route->lane == LANE_QUICK && route_has_body(route)) ? LANE_LIGHT
                                                                           : route->lane;
}

static int threads_for(const Exchange *exchange) {
    if (exchange->lane != LANE_HEAVY)
        return 1;
    size_t most = HEAVY_TEAMS_THREADS / heavy_threads(exchange->server);
    return (int)size_min((size_t)queue_spare_threads(exchange->services->queue), most);
}

/* After a failure: whether it was only for want of time or memory, and where to try again. */
static bool plan_retry(Exchange *exchange, const Share *share) {
    Interruption reason = exchange->interruption;
    bool was_stopped = exchange->task.error.kind == ERROR_CANCELED && reason != INTERRUPT_NONE;
    if (reason == INTERRUPT_UNWANTED)
        return false;
    if (share->refused > 0) {
        if (!memory_pool_could_hold(share->pool, "This request", share->refused,
                                    &exchange->task.error))
            return false;
        exchange->reservation = share_next_reservation(share);
    }
    if (share->refused > 0 || (was_stopped && reason == INTERRUPT_OUTGROWN))
        exchange->lane = LANE_HEAVY;
    else if (was_stopped)
        exchange->lane = LANE_LIGHT;
    return share->refused > 0 || was_stopped;
}

static void run_handler(void *context) {
    Exchange *exchange = context;
    Task *task = &exchange->task;
    bool is_heavy = exchange->lane == LANE_HEAVY;
    Share share = {&exchange->services->memory, is_heavy ? SHARE_REQUEST : SHARE_SMALL,
                   .most = is_heavy ? 0 : LIGHT_BYTES_MAX,
                   .reserved = is_heavy ? exchange->reservation : 0, .canceled = &task->canceled};
    share_open(&share);
    task->threads_offered = task->threads = threads_for(exchange);
    task->stage_began_ms = clock_ms();
    effort_start_thread(&exchange->effort);
    exchange->step = task_check(task) ? exchange->handler(exchange) : STEP_FAIL;
    effort_stop(&exchange->effort);
    share_close(&share);

    exchange->runs_again = exchange->step == STEP_HEAVY ||
                           (exchange->step == STEP_FAIL && plan_retry(exchange, &share));
    if (exchange->step == STEP_HEAVY)
        exchange->lane = exchange->lane < LANE_LIGHT ? LANE_LIGHT : LANE_HEAVY;
    if (exchange->runs_again)
        return;
    if (exchange->step == STEP_FAIL)
        respond_prepare_problem(exchange);
    spool_free(&exchange->body);
}

static void after_handler(void *context) {
    Exchange *exchange = context;
    exchange->server->heavy_count -= exchange->sent_to == LANE_HEAVY;
    if (exchange->runs_again)
        schedule_handler(exchange);
    else
        flow_handled(exchange);
}

void schedule_handler(Exchange *exchange) {
    task_init(&exchange->task, 1);
    exchange->task.canceled = exchange->interruption == INTERRUPT_UNWANTED;
    if (exchange->task.canceled)
        exchange->lane = LANE_QUICK;
    else
        exchange->interruption = INTERRUPT_NONE;
    exchange->sent_to = exchange->lane;
    exchange->server->heavy_count += exchange->lane == LANE_HEAVY;
    exchange->errand = (Errand){run_handler, after_handler, exchange, .owner = exchange->owner};
    lane_send(exchange->server->lanes[exchange->lane], &exchange->errand);
}

/* One that still waits in the heavy lane need not wait on to hear of this. */
void schedule_interrupt(Exchange *exchange, Interruption reason) {
    if (reason > exchange->interruption)
        exchange->interruption = reason;
    exchange->task.canceled = true;
    if (exchange->sent_to == LANE_HEAVY &&
        lane_recall(exchange->server->lanes[LANE_HEAVY], &exchange->errand)) {
        exchange->lane = LANE_LIGHT;
        exchange->runs_again = true;
        after_handler(exchange);
    }
}

void schedule_check_effort(Exchange *exchange) {
    if (exchange->sent_to != LANE_HEAVY && effort_ms(&exchange->effort) > LIGHT_MS_MAX)
        schedule_interrupt(exchange, INTERRUPT_OUTGROWN);
}
