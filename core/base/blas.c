#include "core/base/blas.h"

#include <cblas.h>
#include <stdlib.h>
#include <string.h>

/* Only the builds of OpenBLAS for many processors have these. */
extern void gotoblas_dynamic_quit(void) __attribute__((weak));
extern void gotoblas_dynamic_init(void) __attribute__((weak));

static const char CORE_VARIABLE[] = "OPENBLAS_CORETYPE";

/* OpenBLAS's name for the best kernels that can run here, or NULL if it is right to use none. */
static const char *best_core(void) {
#ifdef __x86_64__
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw") &&
        __builtin_cpu_supports("avx512dq"))
        return "SkylakeX";
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        return "Haswell";
#endif
    return NULL;
}

void blas_choose_kernels(void) {
    const char *core = best_core();
    if (!core || !gotoblas_dynamic_quit || !gotoblas_dynamic_init || getenv(CORE_VARIABLE) ||
        strcmp(openblas_get_corename(), "Prescott") != 0 || setenv(CORE_VARIABLE, core, 0) != 0)
        return;
    gotoblas_dynamic_quit();
    gotoblas_dynamic_init();
    unsetenv(CORE_VARIABLE);
}
