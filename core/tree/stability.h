/* How much an answer would change with the sample, from resamples of the sketch.
 *
 * Each resample drops some of the sketch's nodes. The leading proposals adapt to what is left and
 * are scored again, and the winner is compared with the answer. */
#pragma once

#include "core/tree/proposals.h"

/* The mean adjusted Rand index, from 0 to 1. The rivals have `least` to `most` clusters. */
bool stability_measure(const Proposals *proposals, const Proposal *answer, size_t least,
                       size_t most, Aim aim, double *stability, Task *task);
