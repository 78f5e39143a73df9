/* The inside of a job's own process. */
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/base/disk.h"
#include "server/base/heap.h"
#include "server/base/meter.h"
#include "server/base/spool.h"
#include "server/jobs/child.h"
#include "server/jobs/compute.h"

/* Its libraries, stacks and free lists, which the meter does not see. */
enum { UNSEEN_BYTES = 8 << 20 };

/* The daemon kills the process instead of refusing, so no answer means that the daemon is gone. */
static size_t ask_daemon(void *context, size_t wanted) {
    (void)context;
    size_t bytes = wanted + UNSEEN_BYTES;
    if (write(CHILD_SOCKET, &bytes, sizeof bytes) != sizeof bytes ||
        read(CHILD_SOCKET, &bytes, sizeof bytes) != sizeof bytes)
        _exit(EXIT_FAILURE);
    return bytes - UNSEEN_BYTES;
}

/* It dies with the daemon, and before it if the kernel runs out of memory. */
static bool tie_to_daemon(void) {
    prctl(PR_SET_NAME, "kith-job");
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    int score = open("/proc/self/oom_score_adj", O_WRONLY);
    if (score >= 0) {
        dprintf(score, "1000");
        close(score);
    }
    return poll(&(struct pollfd){CHILD_SOCKET, POLLIN, 0}, 1, 0) == 0;
}

static Checked *read_input(Board *board) {
    Bytes pieces[INPUT_PIECES] = {0};
    Spool data = spool_of_file(CHILD_DATA, board->data_size);
    Error *error = &board->task.error;
    JobInput input = {0};
    Checked *checked = NULL;
    if (board_read_pieces(CHILD_BOARD, pieces, INPUT_PIECES, error) &&
        spool_bytes(&data, &input.data, error)) {
        input.params = pieces[PIECE_PARAMS].data;
        input.earlier = pieces[PIECE_EARLIER];
        checked = compute_check(&input, &board->limits, &board->task);
    }
    spool_free(&data);
    for (size_t i = 0; i < INPUT_PIECES; i++)
        free((void *)pieces[i].data);
    return checked;
}

static bool write_texts(const JobTexts *texts, Error *error) {
    const Bytes pieces[TEXT_PIECES] = {
        [PIECE_USED_PARAMS] = piece_of(texts->params),
        [PIECE_INPUT] = piece_of(texts->input),
        [PIECE_SUMMARY] = piece_of(texts->summary),
        [PIECE_WARNINGS] = piece_of(texts->warnings),
    };
    return board_write_pieces(CHILD_BOARD, pieces, TEXT_PIECES, error);
}

static bool send_result(void *context, const void *bytes, size_t size, Error *error) {
    (void)context, (void)error;
    if (!disk_write_all(CHILD_RESULT, (Bytes){bytes, size}))
        _exit(EXIT_FAILURE);
    return true;
}

static void run(Board *board) {
    Task *task = &board->task;
    JobTexts texts = {0};
    task_init(task, task->threads_offered);
    Checked *checked = read_input(board);
    board->has_succeeded = checked && compute_result(checked, send_result, NULL, &texts, task) &&
                           write_texts(&texts, &task->error);
    if (!board->has_succeeded)
        snprintf(board->code, sizeof board->code, "%s", task->error.code);
    job_texts_free(&texts);
    checked_free(checked);
}

int child_main(void) {
    Board *board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED, CHILD_BOARD, 0);
    if (board == MAP_FAILED || !tie_to_daemon()) {
        fputs("kith: " CHILD_FLAG " is only for the daemon's own use.\n", stderr);
        return EXIT_FAILURE;
    }
    heap_prepare();
    Meter meter = {.grant = ask_daemon};
    meter_start(&meter);
    run(board);
    meter_stop(&meter);
    return EXIT_SUCCESS;
}
