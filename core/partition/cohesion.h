/* How hard a cluster is to cut in two: the yardstick for its boundary.
 *
 * A few Lanczos steps estimate the first eigenvalue above 0 of the cluster's own graph. Along that
 * eigenvector of a Gaussian blob, the two ends of a random step have a correlation of 1 less the
 * eigenvalue, and by Sheppard's formula they lie in different halves with a chance of its arc
 * cosine over pi. That holds in any dimension. */
#pragma once

#include "core/partition/sketch.h"

/* Scratch for any cluster of one sketch, which it borrows. */
typedef struct Cohesion Cohesion;

Cohesion *cohesion_create(const Sketch *sketch, Error *error);
void cohesion_free(Cohesion *cohesion);

typedef struct {
    /* The conductance to expect of a half; above 0. A cluster in several pieces is judged by the
     * largest, times the square of that piece's share. */
    double cohesion;
    double bottleneck; /* the conductance of its sweep cut along that eigenvector, likewise */
    double gap;        /* between its halves in space (halves.h) */
    double detached;   /* the share of it that lies outside its largest piece */
} Inside;

Inside cohesion_measure(Cohesion *cohesion, const int32_t *labels, const uint32_t *members,
                        size_t count);
