#include "server/http/routes.h"
#include "tests/unit/support/test.h"

static double default_wait(const char *path) {
    Exchange exchange = {.method = "POST", .path = path};
    assert_true(route_find(&exchange));
    return route_wait_seconds(&exchange);
}

static void only_v2_answers_before_a_proxy_gives_up(void **state) {
    (void)state;
    assert_near(default_wait("/v1/cluster"), 60, 0);
    assert_near(default_wait("/v2/cluster"), 50, 0);
    assert_near(default_wait("/v2/jobs"), 0, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_v2_answers_before_a_proxy_gives_up)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
