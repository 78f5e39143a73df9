/* The daemon's side of a job in its own process. */
#include "server/jobs/child.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/memory.h"
#include "server/jobs/workers.h"

enum { WATCH_MS = 10, PIPE_BYTES = 1 << 20 };

/* A small job that has taken this long, by the clock and on the processors, is small no longer. */
enum { SMALL_MS_MAX = 2000 };

typedef struct {
    Worker *worker;
    Share share;
    Effort effort;
    double began_ms;
    pid_t process;
    int socket, board_file, output;
    Board *board;
    Spool *result;
    char *piece; /* of the output, on its way to `result` */
    bool lost_output;
} Child;

static bool fail_to_start(Error *error) {
    return FAIL(error, ERROR_UNAVAILABLE, "out_of_memory",
                "The job's process could not be started: %m. Try again when fewer are running.");
}

static bool open_board(Child *child, const Job *job, Bytes earlier, Error *error) {
    const Config *config = child->worker->queue->services->config;
    const Bytes pieces[INPUT_PIECES] = {
        [PIECE_PARAMS] = piece_of(job->texts.params),
        [PIECE_EARLIER] = earlier,
    };
    if ((child->board_file = memfd_create("job", MFD_CLOEXEC)) < 0)
        return fail_to_start(error);
    if (!board_write_pieces(child->board_file, pieces, INPUT_PIECES, error))
        return false;
    Board *board =
        mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED, child->board_file, 0);
    if (board == MAP_FAILED)
        return fail_to_start(error);
    board->limits = config->limits;
    board->data_size = job->data.size;
    board->task.threads_offered = child->worker->task.threads_offered;
    child->board = board;
    return true;
}

/* In a group of its own and deaf to the signals that stop the daemon, which decides its end. The
 * path names the running program even after an upgrade has replaced the file. */
static int spawn(pid_t *process, const int *files, int count) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGTERM);
    sigaddset(&blocked, SIGINT);
    sigaddset(&blocked, SIGTTOU);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &blocked);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETPGROUP);
    int failure = posix_spawn_file_actions_init(&actions);
    for (int i = 0; !failure && i < count; i++)
        failure = posix_spawn_file_actions_adddup2(&actions, files[i], CHILD_SOCKET + i);
    char *arguments[] = {"kith", "serve", CHILD_FLAG, NULL};
    if (!failure)
        failure = posix_spawn(process, "/proc/self/exe", &actions, &attributes, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return failure;
}

static void close_if_open(int file) {
    if (file >= 0)
        close(file);
}

static bool start(Child *child, const Spool *data, Error *error) {
    int sockets[2] = {-1, -1}, output[2] = {-1, -1};
    bool ok = socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, sockets) == 0 &&
              pipe2(output, O_CLOEXEC) == 0;
    child->socket = sockets[0];
    child->output = output[0];
    const int files[] = {sockets[1], child->board_file, data->file, output[1]};
    int failure = ok ? spawn(&child->process, files, sizeof files / sizeof *files) : errno;
    close_if_open(sockets[1]);
    close_if_open(output[1]);
    errno = failure;
    if (failure)
        return fail_to_start(error);
    fcntl(child->output, F_SETPIPE_SZ, PIPE_BYTES);
    child->began_ms = clock_ms();
    effort_start_process(&child->effort, child->process);
    if (child->share.kind == SHARE_JOB)
        yield_group(child->process);
    return true;
}

static void exchange_news(Child *child) {
    Task *own = &child->worker->task, *its = &child->board->task;
    Stage stage = its->stage;
    own->stage = stage < STAGE_COUNT ? stage : own->stage;
    own->fraction = its->fraction;
    its->threads_offered = own->threads_offered;
}

static void check_if_small(Child *child) {
    if (child->share.kind != SHARE_SMALL || clock_ms() - child->began_ms < SMALL_MS_MAX ||
        effort_ms(&child->effort) < SMALL_MS_MAX)
        return;
    worker_grow_up(child->worker);
    share_become_job(&child->share);
    yield_group(child->process);
}

/* False once the child has ended, or was refused. */
static bool serve_memory(Child *child) {
    size_t wanted;
    if (recv(child->socket, &wanted, sizeof wanted, 0) != sizeof wanted)
        return false;
    worker_note_memory(child->worker, wanted);
    size_t granted = share_grant(&child->share, wanted);
    return granted >= wanted && send(child->socket, &granted, sizeof granted, MSG_NOSIGNAL) > 0;
}

static bool take_output(Child *child) {
    ssize_t size = read(child->output, child->piece, PIPE_BYTES);
    child->lost_output = size > 0 && !spool_drain(child->result, child->piece, (size_t)size,
                                                  &child->worker->task.error);
    return !child->lost_output;
}

/* The socket is looked at first, so by the time that it is seen closed, all output is seen too. */
static bool serve(Child *child) {
    struct pollfd files[] = {{child->socket, POLLIN, 0}, {child->output, POLLIN, 0}};
    poll(files, 2, WATCH_MS);
    if (files[1].revents & POLLIN)
        return take_output(child);
    return !files[0].revents || serve_memory(child);
}

/* Gives the status of its end. */
static int watch(Child *child) {
    Task *task = &child->worker->task;
    while (!task_canceled(task) && serve(child)) {
        exchange_news(child);
        check_if_small(child);
    }
    if (task_canceled(task) || child->share.refused > 0 || child->lost_output)
        kill(child->process, SIGKILL);
    int status = -1;
    while (waitpid(child->process, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

static bool take_failure(Child *child) {
    Worker *worker = child->worker;
    memcpy(worker->failure_code, child->board->code, sizeof worker->failure_code);
    worker->task.error = child->board->task.error;
    worker->task.error.code = worker->failure_code;
    return false;
}

static bool take_result(Child *child, JobTexts *texts, Error *error) {
    Bytes pieces[TEXT_PIECES] = {0};
    bool ok = board_read_pieces(child->board_file, pieces, TEXT_PIECES, error);
    *texts = (JobTexts){.params = (char *)pieces[PIECE_USED_PARAMS].data,
                        .input = (char *)pieces[PIECE_INPUT].data,
                        .summary = (char *)pieces[PIECE_SUMMARY].data,
                        .warnings = (char *)pieces[PIECE_WARNINGS].data};
    return ok && spool_finish(child->result, error);
}

static bool fail_for_crash(Worker *worker, int status) {
    worker->setback = SETBACK_CRASH;
    return FAIL(&worker->task.error, ERROR_INTERNAL, "crashed",
                "The job's process died (%s), and it is not tried more than %d times. The "
                "operator's log may say more.",
                WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "with an error", CRASHES_MAX);
}

static bool conclude(Child *child, int status, JobTexts *texts) {
    Worker *worker = child->worker;
    Task *task = &worker->task;
    if (child->lost_output || !task_check(task) ||
        !memory_pool_could_hold(child->share.pool, "This job", child->share.refused, &task->error))
        return false;
    if (child->share.refused > 0) {
        worker_note_memory(worker, share_next_reservation(&child->share));
        worker->setback = SETBACK_MEMORY;
        return FAIL_MEMORY(&task->error);
    }
    if (status != 0)
        return fail_for_crash(worker, status);
    return child->board->has_succeeded ? take_result(child, texts, &task->error)
                                       : take_failure(child);
}

static void close_child(Child *child) {
    child->worker->peak_bytes = child->share.peak;
    share_release(&child->share);
    if (child->board)
        munmap(child->board, sizeof *child->board);
    close_if_open(child->board_file);
    close_if_open(child->socket);
    close_if_open(child->output);
    free(child->piece);
}

bool child_run(Worker *worker, const Job *job, StoredInput *input, Spool *result, JobTexts *texts) {
    Error *error = &worker->task.error;
    Child child = {worker, .socket = -1, .board_file = -1, .output = -1, .result = result};
    child.share = (Share){&worker->queue->services->memory, job->is_small ? SHARE_SMALL : SHARE_JOB,
                          .canceled = &worker->task.canceled};
    Bytes earlier;
    input->data.needs_disk = result->needs_disk = true;
    bool ok = NEW(child.piece, PIPE_BYTES, error) && spool_spill(&input->data, error) &&
              spool_bytes(&input->earlier, &earlier, error) &&
              open_board(&child, job, earlier, error) && start(&child, &input->data, error);
    stored_input_free(input);
    ok = ok && conclude(&child, watch(&child), texts);
    close_child(&child);
    return ok;
}
