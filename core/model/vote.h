/* One row's label and confidence, from the landmarks near it. */
#pragma once

#include "core/model/model.h"

/* A model's landmarks at one cut of its tree. */
typedef struct {
    const Model *model;
    int32_t *labels;
    float *confidence;
    bool marks_noise;
} Electorate;

/* 0 clusters are the model's own. Free it also on failure. */
bool electorate_open(Electorate *electorate, const Model *model, size_t clusters, Task *task);
void electorate_free(Electorate *electorate);

/* One or more, nearest first. */
typedef struct {
    const uint32_t *landmarks;
    const double *distances;
    size_t count;
} Neighbors;

/* Whether the row is its nearest landmark, but for rounding. */
bool is_landmark(const Model *model, Neighbors neighbors);

/* How far a row lies from the data, in sigmas of the landmark to which it seems nearest. */
double sigmas_away(const Model *model, Neighbors neighbors);

typedef struct {
    int32_t label;
    float confidence, remoteness;
} VoteOutcome;

/* A `label` that is not negative is taken as given. */
VoteOutcome vote_on(const Electorate *electorate, Neighbors neighbors, int32_t label);
