/* For any processor: the compiler maps vectors of four onto what it has. */
#define VECTOR_LANES 4
#define TILE_ROWS 6
#define KERNEL
#define LARGER(a, b)                                                                               \
    ((Vector)(((VectorBits)(a) & (VectorBits)((a) > (b))) |                                        \
              ((VectorBits)(b) & ~(VectorBits)((a) > (b)))))
#define ADD_PRODUCT(sum, a, b) ((sum) + (a) * (b))
#include "core/text/network/vector/loops.h"

const NetworkKernels NETWORK_PORTABLE = KERNEL_TABLE("portable");
