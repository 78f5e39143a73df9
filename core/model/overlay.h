/* New nodes laid over an earlier model, in its space. */
#pragma once

#include "core/model/group.h"
#include "core/model/predict.h"

/* A part of the data that has grown or shrunk by this factor, against the rest, is new or gone. */
enum { CHANGE_FACTOR = 4 };

/* A zeroed one may be freed. */
typedef struct {
    const Model *model;
    Cloud nodes, landmarks;
    Prediction placed;          /* a node: what the model says of it */
    uint32_t *node_of_landmark; /* the nearest */
    Groups earlier;             /* the landmarks, by their clusters */
    Groups claimed;             /* the nodes, by the clusters that the model gives them */
    double growth;              /* of the mass of a typical cluster */
} Overlay;

/* Borrows the model and the nodes. Free it also on failure. */
bool overlay_create(Overlay *overlay, const Model *model, Cloud nodes, Task *task);
void overlay_free(Overlay *overlay);

/* Whether the node nearest to a landmark lies in the landmark's cluster, and so goes on from it. */
static inline bool overlay_carries(const Overlay *overlay, size_t landmark) {
    return overlay->placed.labels[overlay->node_of_landmark[landmark]] ==
           overlay->model->landmarks.labels[landmark];
}

/* The mass that an earlier cluster would have now, had it grown as the others did. */
static inline double overlay_expected(const Overlay *overlay, size_t cluster) {
    return overlay->growth * overlay->earlier.of[cluster].mass;
}
