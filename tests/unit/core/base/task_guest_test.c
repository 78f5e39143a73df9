#include "core/base/task_guest.h"

#include <cblas.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/base/task.h"
#include "tests/unit/support/test.h"

enum { HOST_THREADS = 2, TEAM = 3, PATIENCE_SECONDS = 120 };

typedef struct {
    int blas_threads, team;
} Seen;

static void look(void *context) {
    Seen *seen = context;
    Task task;
    task_init(&task, TEAM);
    int team = 0;
#pragma omp parallel num_threads(task.threads) reduction(+ : team)
    team++;
    *seen = (Seen){openblas_get_num_threads(), team};
}

static bool visits_well(void) {
    Seen seen = {0};
    return task_run_as_guest(look, &seen, &(Error){0}) && seen.blas_threads == 1 &&
           seen.team == TEAM;
}

static void the_host_has_its_blas_threads_back(void **state) {
    (void)state;
    openblas_set_num_threads(HOST_THREADS);
    int before = openblas_get_num_threads();
    assert_true(visits_well());
    assert_int_equal(openblas_get_num_threads(), before);
}

static void a_fork_of_the_host_can_work_in_parallel(void **state) {
    (void)state;
    if (getenv("KITH_EMULATED")) /* qemu-user 7.2 aborts when a forked child starts a thread */
        skip();
    assert_true(visits_well());
    pid_t child = fork();
    if (child == 0) {
        alarm(PATIENCE_SECONDS);
        _exit(!visits_well());
    }
    int status = -1;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_int_equal(status, 0);
}

static void a_task_takes_no_more_threads_than_blas_can_serve(void **state) {
    (void)state;
    Task task;
    task_init(&task, 1024);
    assert_in_range(task.threads, 2, BLAS_CALLERS_MAX);
    task.threads_offered = 1024;
    task_enter(&task, STAGE_PREPARE);
    assert_in_range(task.threads, 2, BLAS_CALLERS_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_host_has_its_blas_threads_back),
        cmocka_unit_test(a_fork_of_the_host_can_work_in_parallel),
        cmocka_unit_test(a_task_takes_no_more_threads_than_blas_can_serve),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
