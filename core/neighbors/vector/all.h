/* Every kernel, compiled for the instruction set of the including file. See types.h. */
#pragma once

#include "core/neighbors/vector/fans.h"
#include "core/neighbors/vector/settle.h"
#include "core/neighbors/vector/sift.h"
#include "core/neighbors/vector/walk.h"

#define KERNEL_TABLE(set_name)                                                                     \
    {                                                                                              \
        .name = (set_name), .rank = rank, .narrow = narrow, .finish = finish, .walk = walk,        \
        .scan = scan, .shift = shift, .multiply = multiply, .sift = sift, .quantile = quantile,    \
        .tighten = tighten, .measure = measure_fans                                                \
    }
