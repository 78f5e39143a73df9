/* Whether a cluster looks like two in space, whatever its graph says. */
#pragma once

#include "core/partition/sketch.h"

/* Improves a split of `count` nodes by 2-means, and returns the distance between the halves'
 * centres over the spread along that line: Fisher's separation. It is about 1.3 for a Gaussian
 * blob, 1.7 for a uniform one, and from 2 up for two blobs. It is 0 without coordinates or a second
 * half.
 *
 * A node is in the second half if its entry of `sides` is above 0, and the entries are overwritten.
 * `scratch` has room for two centres. */
double halves_gap(const Sketch *sketch, const uint32_t *nodes, size_t count, double *sides,
                  double *scratch);
