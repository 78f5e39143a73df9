#include "core/learn/train.h"

#include <string.h>

#include "core/base/memory.h"
#include "core/learn/adam.h"
#include "core/learn/orthonormal.h"

typedef struct {
    Pass pass;
    Orthonormal orthonormal;
    Adam adam;
    float *targets, *gradient;
} Trainer;

bool examples_create(Examples *examples, size_t count, Error *error) {
    *examples = (Examples){.count = count};
    if (NEW(examples->pairs, count, error) && NEW(examples->targets, count, error))
        return true;
    examples_free(examples);
    return false;
}

void examples_free(Examples *examples) {
    free(examples->pairs);
    free(examples->targets);
    *examples = (Examples){0};
}

static bool trainer_create(Trainer *trainer, const NeuralNetwork *network, size_t pairs,
                           Error *error) {
    return pass_create(&trainer->pass, network, 2 * pairs, error) &&
           orthonormal_create(&trainer->orthonormal, 2 * pairs, network->outputs, error) &&
           adam_create(&trainer->adam, network_size(network), error) &&
           NEW(trainer->targets, pairs, error) &&
           NEW(trainer->gradient, network_size(network), error);
}

static void trainer_free(Trainer *trainer) {
    pass_free(&trainer->pass);
    orthonormal_free(&trainer->orthonormal);
    adam_free(&trainer->adam);
    free(trainer->targets);
    free(trainer->gradient);
}

static void draw_batch(Trainer *trainer, Minibatch inputs, const Examples *examples,
                       Random *random) {
    Minibatch batch = trainer->pass.values[0];
    size_t bytes = inputs.cols * sizeof *inputs.values;
    for (size_t i = 0; i < batch.rows / 2; i++) {
        size_t drawn = random_below(random, examples->count);
        memcpy(batch_row(batch, 2 * i), batch_row(inputs, examples->pairs[drawn].anchor), bytes);
        memcpy(batch_row(batch, 2 * i + 1), batch_row(inputs, examples->pairs[drawn].other), bytes);
        trainer->targets[i] = examples->targets[drawn];
    }
}

static bool find_gradient(Trainer *trainer, const NeuralNetwork *network, Objective objective,
                          Error *error) {
    Minibatch outputs = network_forward(network, &trainer->pass);
    Minibatch gradient = trainer->pass.gradients[NETWORK_LAYERS];
    if ((objective.orthonormal && !orthonormal_forward(&trainer->orthonormal, outputs)) ||
        !isfinite(objective.loss(outputs, trainer->targets, gradient)))
        return FAIL_TRAINING(error);
    if (objective.orthonormal)
        orthonormal_backward(&trainer->orthonormal, gradient);
    network_backward(network, &trainer->pass, trainer->gradient);
    return true;
}

bool train(Minibatch inputs, const Examples *examples, Objective objective, Schedule schedule,
           Random *random, NeuralNetwork *network, Task *task) {
    Trainer trainer = {0};
    bool ok = trainer_create(&trainer, network, schedule.batch_pairs, &task->error);
    for (size_t step = 0; ok && step < schedule.steps; step++) {
        double done = (double)step / (double)schedule.steps;
        task_report(task, (1 - done) * schedule.progress_from + done * schedule.progress_to);
        draw_batch(&trainer, inputs, examples, random);
        ok = task_check(task) && find_gradient(&trainer, network, objective, &task->error);
        if (ok)
            adam_step(&trainer.adam, schedule.rate * (1 + cos(M_PI * done)) / 2, trainer.gradient,
                      network->parameters);
    }
    trainer_free(&trainer);
    return ok;
}

size_t train_memory(size_t inputs, Schedule schedule) {
    NeuralNetwork widest = {inputs, schedule.width, schedule.width, NULL};
    size_t rows = size_max(2 * schedule.batch_pairs, schedule.width);
    /* Parameters, gradient and Adam's two means; then each layer's values and gradients. */
    size_t floats =
        4 * network_size(&widest) + rows * (inputs + schedule.width * 2 * NETWORK_LAYERS);
    return floats * sizeof(float) + 4 * rows * schedule.width * sizeof(double);
}
