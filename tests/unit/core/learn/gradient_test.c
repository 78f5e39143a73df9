/* Each backward pass against central differences of its forward pass. */
#include <string.h>

#include "core/learn/adam.h"
#include "core/learn/losses.h"
#include "core/learn/network.h"
#include "core/learn/orthonormal.h"
#include "tests/unit/support/test.h"

enum { ROWS = 12, INPUTS = 5, OUTPUTS = 3, ROOM = 256 };

/* A layer's outputs are summed with the weights in `probe`, which are then their gradient. */
typedef struct {
    float input[ROOM], parameters[ROOM], probe[ROOM], output[ROOM], scratch[ROOM];
    Loss *loss;
    Orthonormal orthonormal;
    NeuralNetwork network;
    Pass pass;
} Bench;

static Bench random_bench(void) {
    Bench bench = {0};
    Random random = {7};
    for (size_t i = 0; i < ROOM; i++) {
        bench.input[i] = (float)random_normal(&random);
        bench.parameters[i] = (float)random_normal(&random);
        bench.probe[i] = (float)random_normal(&random);
    }
    return bench;
}

static Minibatch wide(float *values) {
    return (Minibatch){ROWS, INPUTS, values};
}

static Minibatch narrow(float *values) {
    return (Minibatch){ROWS, OUTPUTS, values};
}

static double probed(const Bench *bench, Minibatch outputs) {
    double sum = 0;
    for (size_t i = 0; i < outputs.rows * outputs.cols; i++)
        sum += (double)bench->probe[i] * outputs.values[i];
    return sum;
}

static void assert_gradient(double (*forward)(Bench *), Bench *bench, float *varied, size_t count,
                            const float *gradient) {
    const float step = 1.0F / 1024;
    double largest = 0;
    for (size_t i = 0; i < count; i++)
        largest = fmax(largest, fabsf(gradient[i]));
    assert_true(largest > 0.01);
    for (size_t i = 0; i < count; i++) {
        float kept = varied[i];
        varied[i] = kept + step;
        double above = forward(bench);
        varied[i] = kept - step;
        double below = forward(bench);
        varied[i] = kept;
        assert_near(gradient[i], (above - below) / (2 * step), 2e-3 * largest);
    }
}

static double through_dense(Bench *bench) {
    dense_forward(bench->parameters, wide(bench->input), narrow(bench->output));
    return probed(bench, narrow(bench->output));
}

static void dense_layer(void **state) {
    (void)state;
    Bench bench = random_bench();
    float gradient[ROOM];
    dense_gradient(wide(bench.input), narrow(bench.probe), gradient);
    assert_gradient(through_dense, &bench, bench.parameters, dense_size(INPUTS, OUTPUTS), gradient);
    dense_backward(bench.parameters, narrow(bench.probe), wide(gradient));
    assert_gradient(through_dense, &bench, bench.input, (size_t)ROWS * INPUTS, gradient);
}

static double through_rectifier(Bench *bench) {
    memcpy(bench->output, bench->input, sizeof bench->output);
    rectifier_forward(wide(bench->output));
    return probed(bench, wide(bench->output));
}

static void rectifier(void **state) {
    (void)state;
    Bench bench = random_bench();
    float gradient[ROOM];
    through_rectifier(&bench);
    memcpy(gradient, bench.probe, sizeof gradient);
    rectifier_backward(wide(bench.output), wide(gradient));
    assert_gradient(through_rectifier, &bench, bench.input, (size_t)ROWS * INPUTS, gradient);
}

static double through_orthonormal(Bench *bench) {
    memcpy(bench->output, bench->input, sizeof bench->output);
    assert_true(orthonormal_forward(&bench->orthonormal, wide(bench->output)));
    return probed(bench, wide(bench->output));
}

static void orthonormal_layer(void **state) {
    (void)state;
    Bench bench = random_bench();
    Error error;
    float gradient[ROOM];
    assert_true(orthonormal_create(&bench.orthonormal, ROWS, INPUTS, &error));
    through_orthonormal(&bench);
    for (size_t a = 0; a < INPUTS; a++) {
        for (size_t b = 0; b < INPUTS; b++) {
            double product = 0;
            for (size_t row = 0; row < ROWS; row++)
                product += bench.output[row * INPUTS + a] * bench.output[row * INPUTS + b];
            assert_near(product / ROWS, a == b, 1e-5);
        }
    }
    memcpy(gradient, bench.probe, sizeof gradient);
    orthonormal_backward(&bench.orthonormal, wide(gradient));
    assert_gradient(through_orthonormal, &bench, bench.input, (size_t)ROWS * INPUTS, gradient);

    float flat[ROOM] = {0};
    assert_true(orthonormal_forward(&bench.orthonormal, wide(flat)));
    assert_near(flat[0], 0, 0);
    flat[3] = NAN;
    assert_false(orthonormal_forward(&bench.orthonormal, wide(flat)));
    orthonormal_free(&bench.orthonormal);
}

static double through_loss(Bench *bench) {
    return bench->loss(narrow(bench->input), bench->probe, narrow(bench->scratch));
}

/* Rows are shrunk so that some unlike pairs fall inside the margin and some outside. */
static void assert_loss_gradient(Loss *loss, const float *targets) {
    Bench bench = random_bench();
    float gradient[ROOM];
    bench.loss = loss;
    memcpy(bench.probe, targets, ROWS / 2 * sizeof *targets);
    for (size_t i = 0; i < (size_t)ROWS * OUTPUTS / 2; i++)
        bench.input[i] /= 8;
    loss(narrow(bench.input), targets, narrow(gradient));
    assert_gradient(through_loss, &bench, bench.input, (size_t)ROWS * OUTPUTS, gradient);
}

static void both_losses(void **state) {
    (void)state;
    assert_loss_gradient(contrastive_loss, (float[]){0, 1, 0, 0, 1, 0});
    assert_loss_gradient(spectral_loss, (float[]){0.5F, 1, 0, 0.1F, 2, 0.7F});

    float gradient[6];
    Minibatch gaps = {6, 1, (float[]){0, 2, 0, 0.25F, 0, 3}}, slopes = {6, 1, gradient};
    assert_near(contrastive_loss(gaps, (float[]){1, 0, 0}, slopes), (4 + 0.75 * 0.75) / 3, 1e-6);
    assert_near(spectral_loss(gaps, (float[]){1, 16, 0}, slopes), 5.0 / 3, 1e-6);
}

static double through_network(Bench *bench) {
    return probed(bench, network_forward(&bench->network, &bench->pass));
}

static void whole_network(void **state) {
    (void)state;
    Bench bench = random_bench();
    Error error;
    float gradient[ROOM];
    bench.network = (NeuralNetwork){INPUTS, 6, OUTPUTS, bench.parameters};
    assert_true(pass_create(&bench.pass, &bench.network, 4, &error));
    memcpy(bench.pass.values[0].values, bench.input, sizeof(float) * 4 * INPUTS);
    memcpy(bench.pass.gradients[NETWORK_LAYERS].values, bench.probe, sizeof(float) * 4 * OUTPUTS);
    through_network(&bench);
    network_backward(&bench.network, &bench.pass, gradient);
    assert_gradient(through_network, &bench, bench.parameters, network_size(&bench.network),
                    gradient);
    pass_free(&bench.pass);
}

static void adam_moves_by_its_rate_whatever_the_slope(void **state) {
    (void)state;
    Adam adam;
    Error error;
    float parameters[3] = {0};
    assert_true(adam_create(&adam, 3, &error));
    for (int step = 0; step < 10; step++)
        adam_step(&adam, 0.1F, (float[]){1e-4F, -1e4F, 0}, parameters);
    assert_near(parameters[0], -1, 1e-3);
    assert_near(parameters[1], 1, 1e-3);
    assert_near(parameters[2], 0, 1e-6);
    adam_free(&adam);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dense_layer),
        cmocka_unit_test(rectifier),
        cmocka_unit_test(orthonormal_layer),
        cmocka_unit_test(both_losses),
        cmocka_unit_test(whole_network),
        cmocka_unit_test(adam_moves_by_its_rate_whatever_the_slope),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
