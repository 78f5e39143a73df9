/* Trains a network on minibatches of pairs. It runs on one thread: a step is too short to share,
 * and so the thread count cannot change the outcome. */
#pragma once

#include "core/learn/losses.h"
#include "core/learn/network.h"
#include "core/learn/pairs.h"

/* Pairs of input rows, each with the target that the loss takes. */
typedef struct {
    size_t count;
    Pair *pairs;
    float *targets;
} Examples;

bool examples_create(Examples *examples, size_t count, Error *error);
void examples_free(Examples *examples);

typedef struct {
    size_t width; /* of the hidden layers */
    size_t steps, batch_pairs;
    float rate;                        /* at the start; it falls to 0 along half a cosine */
    double progress_from, progress_to; /* this training's part of the running stage */
} Schedule;

typedef struct {
    Loss *loss;
    bool orthonormal; /* the outputs pass the orthonormal layer on their way to the loss */
} Objective;

/* Trains on one or more examples, from the parameters that the network has. */
bool train(Minibatch inputs, const Examples *examples, Objective objective, Schedule schedule,
           Random *random, NeuralNetwork *network, Task *task);

/* The bytes that train() holds, its network included. */
size_t train_memory(size_t inputs, Schedule schedule);

#define FAIL_TRAINING(error)                                                                       \
    FAIL(error, ERROR_DATA, "training_diverged",                                                   \
         "The network's outputs stopped being finite. Try another seed, or method=auto.")
