/* Smooth borders between clusters that touch.
 *
 * A row that takes the label of one near node errs about twice as often as it must, and far more in
 * many columns. So each cluster gets a Gaussian, all of one shape but each of its own size. Two
 * clusters are parted by their Gaussians if those give more of their nodes the right label than a
 * near other node does. Curved clusters fail that test, and keep the nodes' own border. */
#pragma once

#include "core/neighbors/router.h"

typedef struct {
    size_t clusters;
    bool touching; /* some node lies next to one of another cluster */
    /* Cluster c competes with rivals[starts[c]] up to rivals[starts[c + 1]]. */
    uint32_t *starts, *rivals;
    double *origin;
    Matrix whitening; /* lower triangular; without rows if the points are too wide for one */
    Matrix means;     /* whitened */
    double *slopes, *offsets; /* a cluster's score is offset - slope * squared distance */
} Borders;

/* `masses` may be NULL. The router holds all the points. */
bool borders_fit(const Matrix *points, const int32_t *labels, size_t clusters, const double *masses,
                 const Router *router, Borders *borders, Task *task);
void borders_free(Borders *borders);

static inline bool borders_contest(const Borders *borders, size_t cluster) {
    return borders->starts[cluster + 1] > borders->starts[cluster];
}

/* Gives each point the likeliest of its label and that label's rivals. */
bool borders_decide(const Borders *borders, const Matrix *points, int32_t *labels, Error *error);
