/* Plain C that the compiler turns into the widest vector code the processor has. */
#pragma once

/* Compiles a function once an instruction set and picks one when the program loads. All give the
 * same bits. ThreadSanitizer is not yet running at that time, so it gets the portable one. So does
 * Clang, whose version 14 gives the clones names that do not link. */
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define VECTORIZED __attribute__((target_clones("avx512f", "avx2", "default")))
#else
#define VECTORIZED
#endif
