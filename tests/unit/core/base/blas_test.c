#include "core/base/blas.h"

#include <cblas.h>
#include <stdlib.h>

#include "core/neighbors/kernels.h"
#include "tests/unit/support/test.h"

static void a_modern_processor_gets_modern_kernels_and_the_environment_stays(void **state) {
    (void)state;
    if (getenv("OPENBLAS_CORETYPE") || kernels_fastest() == &KERNELS_PORTABLE)
        skip();
    blas_choose_kernels();
    assert_string_not_equal(openblas_get_corename(), "Prescott");
    assert_null(getenv("OPENBLAS_CORETYPE"));
    const double factors[] = {1, 2, 3, 4};
    double product[4];
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, 2, 2, 2, 1, factors, 2, factors, 2, 0,
                product, 2);
    assert_near(product[3], 22, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_modern_processor_gets_modern_kernels_and_the_environment_stays),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
