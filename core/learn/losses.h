/* The two losses. Both are means over pairs of outputs: pair i is rows 2i and 2i + 1, and has one
 * target. Each returns its value and fills the gradient at the outputs. */
#pragma once

#include "core/learn/layers.h"

typedef double Loss(Minibatch outputs, const float *targets, Minibatch gradient);

/* Hadsell, Chopra and LeCun (2006): d^2 for a pair whose target is 1, and max(1 - d, 0)^2 for one
 * whose target is 0. */
double contrastive_loss(Minibatch outputs, const float *alike, Minibatch gradient);

/* Shaham and others (2018): the pair's weight times d^2. */
double spectral_loss(Minibatch outputs, const float *weights, Minibatch gradient);
