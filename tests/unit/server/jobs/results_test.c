#include "server/jobs/results.h"

#include "tests/unit/server/scratch.h"

static Id adopt(Results *results, const char *folder, size_t size, Loan *loan) {
    static const char BYTES[1000];
    Id blob = id_random();
    Spool stored = spool_in(folder);
    spool_hold(&stored, (Bytes){BYTES, size});
    assert_true(results_adopt(results, blob, &stored, loan, &(Error){0}));
    return blob;
}

static Id keep(Results *results, const char *folder, size_t size) {
    Loan loan;
    Id blob = adopt(results, folder, size, &loan);
    results_give_back(results, &loan);
    return blob;
}

static void the_oldest_go_first_but_never_the_latest(void **state) {
    Results *results = results_open(NULL, *state, 100, &(Error){0});
    keep(results, *state, 50);
    keep(results, *state, 30);
    keep(results, *state, 40);
    assert_int_equal(results_trim(results), 30 + 40);
    keep(results, *state, 1000);
    assert_int_equal(results_trim(results), 1000);
    for (int i = 0; i < 200; i++)
        keep(results, *state, 1);
    assert_int_equal(results_trim(results), 100);
    results_close(results);
}

static void a_forgotten_result_goes_once_it_is_given_back(void **state) {
    Results *results = results_open(NULL, *state, 100, &(Error){0});
    Loan loan;
    keep(results, *state, 1);
    Id lent = adopt(results, *state, 20, &loan), idle = keep(results, *state, 40);
    results_forget(results, idle);
    results_forget(results, lent);
    assert_int_equal(results_trim(results), 1 + 20);
    results_give_back(results, &loan);
    assert_int_equal(results_trim(results), 1);
    results_close(results);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        scratch_test(the_oldest_go_first_but_never_the_latest),
        scratch_test(a_forgotten_result_goes_once_it_is_given_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
