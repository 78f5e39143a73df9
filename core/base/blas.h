/* Makes OpenBLAS use the vector instructions that the processor has. */
#pragma once

/* OpenBLAS before 0.3.25 takes an Intel processor that it does not know for a Pentium 4, and its
 * products are then several times slower. This has it choose again. Call it while no thread is
 * inside BLAS. It leaves a user's own OPENBLAS_CORETYPE alone. */
void blas_choose_kernels(void);
