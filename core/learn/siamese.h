/* SpectralNet's first network, which learns a distance from positive and negative pairs. */
#pragma once

#include "core/learn/train.h"

enum { SIAMESE_OUTPUTS = 16, AFFINITY_NEIGHBORS = 12 };

static const Schedule SIAMESE_SCHEDULE = {
    .width = 64, .steps = 500, .batch_pairs = 120, .rate = 3e-3F, .progress_to = 0.2};

/* Trains the network on two or more inputs, and joins each input to its nearest others by the
 * learned distance d. An edge's target is its weight, exp(-d^2 / (sigma_i sigma_j)), or a hundredth
 * of that if only one end lists it. The caller frees `edges`, also on failure. */
bool siamese_affinities(Minibatch inputs, const Pairs *pairs, Schedule schedule, Random *random,
                        Examples *edges, Task *task);
