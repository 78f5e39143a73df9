#include "core/base/task_guest.h"

#include <cblas.h>
#include <pthread.h>

#include "core/base/blas.h"

/* What OpenBLAS calls before a fork to end its threads. Only its threaded builds have it. */
extern int blas_thread_shutdown_(void) __attribute__((weak));

static pthread_once_t role_chosen = PTHREAD_ONCE_INIT;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int guests, host_threads;

/* As the program or the library loads, no job is inside BLAS yet. */
__attribute__((constructor)) static void on_load(void) {
    blas_choose_kernels();
}

/* OpenBLAS starts its threads as it loads, and they spin for a tenth of a second on the cores that
 * a first job needs. */
static void become_owner(void) {
    openblas_set_num_threads(1);
    if (blas_thread_shutdown_)
        blas_thread_shutdown_();
}

void task_take_over_blas(void) {
    pthread_once(&role_chosen, become_owner);
}

/* The threads that were guests are not in the child of a fork. */
static void forget_guests(void) {
    pthread_mutex_init(&lock, NULL);
    guests = 0;
}

static void become_guest(void) {
    pthread_atfork(NULL, NULL, forget_guests);
}

static void arrive(void) {
    pthread_once(&role_chosen, become_guest);
    pthread_mutex_lock(&lock);
    if (guests++ == 0 && (host_threads = openblas_get_num_threads()) > 1)
        openblas_set_num_threads(1);
    pthread_mutex_unlock(&lock);
}

static void leave(void) {
    pthread_mutex_lock(&lock);
    if (--guests == 0 && host_threads > 1)
        openblas_set_num_threads(host_threads);
    pthread_mutex_unlock(&lock);
}

typedef struct {
    GuestWork *work;
    void *context;
} Visit;

static void *run_visit(void *opaque) {
    const Visit *visit = opaque;
    visit->work(visit->context);
    return NULL;
}

/* An OpenMP team belongs to the thread that started it, and ends with it. One that outlived the
 * call would be waited for in vain after a fork. */
bool task_run_as_guest(GuestWork *work, void *context, Error *error) {
    Visit visit = {work, context};
    pthread_t thread;
    arrive();
    bool ok = pthread_create(&thread, NULL, run_visit, &visit) == 0 || FAIL_MEMORY(error);
    if (ok)
        pthread_join(thread, NULL);
    leave();
    return ok;
}
