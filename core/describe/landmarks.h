/* The steps of a layout that work on its landmarks. */
#pragma once

#include "core/describe/layout.h"

/* Landmarks are sorted by group. */
typedef struct {
    const Clustering *clustering;
    uint32_t *rows;
    Grouping groups; /* only its `starts` apply to the sorted landmarks */
    Matrix points;   /* transformed as for the clustering */
    Place *places;
} MapLandmarks;

/* Gives each group a disc of its own, arranged by the two principal axes of the spectral
 * coordinates and the points. */
bool landmarks_start(MapLandmarks *landmarks, Task *task);

/* Pulls neighbours together and pushes the rest apart. */
bool landmarks_refine(MapLandmarks *landmarks, Task *task);
