#include "api/params.h"

#include <stdlib.h>

#include "api/param_table.h"
#include "tests/unit/support/test.h"

static void set(Params *params, const char *name, const char *value) {
    Error error;
    if (!params_set(params, name, value, &error))
        fail_msg("%s=%s: %s", name, value, error.detail);
}

static Error refusal(const char *name, const char *value) {
    Params params = {0};
    Error error = {0};
    assert_false(params_set(&params, name, value, &error));
    assert_int_equal(error.kind, ERROR_PARAMETER);
    assert_string_equal(error.parameter, name);
    params_free(&params);
    return error;
}

static void each_word_sets_its_constant(void **state) {
    (void)state;
#define CHOICE(name, word, field, constant)                                                        \
    { name, word, offsetof(Params, field), constant }
    static const struct {
        const char *name, *word;
        size_t offset;
        unsigned constant;
    } CHOICES[] = {
        CHOICE("method", "paper", options.method, METHOD_PAPER),
        CHOICE("method", "SpectralNet", options.method, METHOD_SPECTRALNET),
        CHOICE("method", "asc", options.method, METHOD_ASC),
        CHOICE("scale", "none", options.scale, SCALE_NONE),
        CHOICE("scale", "standard", options.scale, SCALE_STANDARD),
        CHOICE("scale", "robust", options.scale, SCALE_ROBUST),
        CHOICE("scale", "range", options.scale, SCALE_RANGE),
        CHOICE("scale", "log", options.scale, SCALE_LOG),
        CHOICE("metric", "haversine", options.metric, METRIC_HAVERSINE),
        CHOICE("metric", "auto", options.metric, METRIC_AUTO),
        CHOICE("goal", "segments", options.goal, GOAL_SEGMENTS),
        CHOICE("goal", "auto", options.goal, GOAL_AUTO),
        CHOICE("reduce", "auto", options.reduce, REDUCE_AUTO),
        CHOICE("features", "all", read.features, FEATURES_ALL),
        CHOICE("input", "edges", read.input, INPUT_EDGES),
        CHOICE("missing", "keep", read.missing, MISSING_KEEP),
        CHOICE("metric", "cosine", options.metric, METRIC_COSINE),
        CHOICE("neighbors", "exact", options.neighbors, NEIGHBORS_EXACT),
        CHOICE("neighbors", "approximate", options.neighbors, NEIGHBORS_APPROXIMATE),
        CHOICE("noise", "mark", options.noise, NOISE_MARK),
        CHOICE("quantizer", "som", options.quantizer, QUANTIZER_SOM),
        CHOICE("similarity", "local", options.similarity, SIMILARITY_LOCAL),
        CHOICE("similarity", "hybrid", options.similarity, SIMILARITY_HYBRID),
        CHOICE("missing", "median", read.missing, MISSING_MEDIAN),
        CHOICE("missing", "error", read.missing, MISSING_ERROR),
        CHOICE("header", "true", read.header, HEADER_YES),
        CHOICE("header", "yes", read.header, HEADER_YES),
        CHOICE("header", "0", read.header, HEADER_NO),
        CHOICE("orient", "columns", read.orient, ORIENT_COLUMNS),
        CHOICE("orient", "index", read.orient, ORIENT_INDEX),
    };
    for (size_t i = 0; i < sizeof CHOICES / sizeof *CHOICES; i++) {
        Params params = {0};
        set(&params, CHOICES[i].name, CHOICES[i].word);
        assert_int_equal(*(unsigned *)((char *)&params + CHOICES[i].offset), CHOICES[i].constant);
        params_free(&params);
    }
}

static void numbers_are_whole_and_bounded(void **state) {
    (void)state;
    Params params = {0};
    set(&params, "clusters", "3.0");
    set(&params, "baseline", "auto");
    set(&params, "seed", "9007199254740991");
    assert_int_equal(params.options.clusters, 3);
    assert_int_equal(params.options.baseline, 0);
    assert_int_equal(params.options.seed, 9007199254740991);
    params_free(&params);
    const char *wrong[] = {"0", "-1", "2.5", "3x", " 3", "1e3", "true", "18446744073709551619"};
    for (size_t i = 0; i < sizeof wrong / sizeof *wrong; i++)
        assert_string_equal(refusal("clusters", wrong[i]).code, "invalid_parameter");
    assert_string_equal(refusal("seed", "9007199254740992").code, "invalid_parameter");
}

static void an_unknown_name_gets_the_nearest(void **state) {
    (void)state;
    const char *cases[][2] = {
        {"cluster", "`clusters`?"},         {"neighbours", "`neighbors`?"},
        {"maxClusters", "`max_clusters`?"}, {"k-max", "`k_max`?"},
        {"num_clusters", "`clusters`?"},    {"K", "`clusters`?"},
        {"random_state", "`seed`?"},        {"mehtod", "`method`?"},
        {"qqqqqq", "name, source."},        {"", "name, source."},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        Error error = refusal(cases[i][0], "1");
        if (!strstr(error.detail, cases[i][1]))
            fail_msg("%s", error.detail);
    }
}

static void only_lists_grow_when_repeated(void **state) {
    (void)state;
    Params params = {0};
    Error error;
    set(&params, "ignore", "a");
    set(&params, "ignore", "b,c");
    assert_string_equal(params.read.ignore, "a,b,c");
    set(&params, "truth", "a");
    set(&params, "truth", "a");
    assert_false(params_set(&params, "truth", "b", &error));
    assert_string_equal(error.code, "repeated_parameter");
    assert_string_equal(params.read.truth, "a");
    params_free(&params);
}

static void every_parameter_survives_json(void **state) {
    (void)state;
    static const char *const SAMPLES[] = {[PARAM_COUNT] = "12",
                                          [PARAM_CLUSTER] = "0",
                                          [PARAM_SEED] = "7",
                                          [PARAM_TEXT] = "\"\t\\\xC3\xA9",
                                          [PARAM_LIST] = "[\"a,b\",3]"};
    Params first = {0}, second = {0};
    Error error;
    for (const Param *param = PARAMS; param < PARAMS + PARAMS_COUNT; param++)
        set(&first, param->name,
            param->offset == offsetof(Params, options.method) ? "auto"
            : param->type == PARAM_CHOICE                     ? strrchr(param->values, '|') + 1
                                                              : SAMPLES[param->type]);
    char *json = params_to_json(&first, &error);
    assert_true(params_from_json(&second, json, &error));
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        if (PARAMS[i].topic == TOPIC_JOB)
            assert_null(second.given[i]);
        else
            assert_string_equal(second.given[i], first.given[i]);
    free(json);
    params_free(&first);
    params_free(&second);
}

static void a_source_hands_down_only_how_it_was_read(void **state) {
    (void)state;
    Params params = {0};
    Error error;
    set(&params, "ignore", "[]");
    assert_true(params_inherit_reading(
        &params, "{\"clusters\":4,\"truth\":\"label\",\"ignore\":\"x\"}", &error));
    char *given = params_given_to_json(&params, &error);
    assert_string_equal(given, "{\"truth\":\"label\"}");
    free(given);
    params_free(&params);
}

static void assert_json(const Params *params, const char *expected) {
    char *json = params_to_json(params, &(Error){0});
    assert_string_equal(json, expected);
    free(json);
}

/* An idempotency key is stored with a hash of this text. */
static void the_first_defaults_are_written_as_they_were_released(void **state) {
    (void)state;
    const char *released =
        "{\"method\":\"auto\",\"clusters\":\"auto\",\"max_clusters\":100,\"baseline\":\"auto\","
        "\"k_max\":\"auto\",\"scale\":\"auto\",\"metric\":\"euclidean\",\"neighbors\":\"auto\","
        "\"noise\":\"assign\",\"seed\":0,\"missing\":\"skip\"}";
    Params params = params_with(DEFAULTS_V1);
    assert_json(&params, released);
    assert_json(&(Params){0}, released);
}

static void a_stored_job_remembers_its_defaults(void **state) {
    (void)state;
    Params first = params_with(DEFAULTS_V2), stored = {0};
    Error error;
    set(&first, "missing", "");
    set(&first, "max_clusters", "auto");
    char *json = params_to_json(&first, &error);
    assert_true(params_from_json(&stored, json, &error));
    assert_json(&stored, json);
    assert_int_equal(stored.read.features, FEATURES_ALL);
    assert_int_equal(stored.read.missing, MISSING_KEEP);
    assert_int_equal(stored.options.goal, GOAL_AUTO);
    assert_int_equal(stored.options.metric, METRIC_AUTO);
    assert_int_equal(stored.options.reduce, REDUCE_AUTO);
    assert_int_equal(stored.options.max_clusters, 1000);
    free(json);
    params_free(&first);
    params_free(&stored);
}

static void other_methods_keep_every_row_and_have_no_goal(void **state) {
    (void)state;
    Params params = params_with(DEFAULTS_V2);
    set(&params, "method", "paper");
    Options options = params_options(&params);
    assert_int_equal(options.reduce, REDUCE_NONE);
    assert_int_equal(options.goal, GOAL_GROUPS);
    assert_int_equal(options.metric, METRIC_EUCLIDEAN);
    assert_int_equal(options.max_clusters, 100);
    params_free(&params);
}

static void a_source_is_read_with_its_own_defaults(void **state) {
    (void)state;
    Params params = params_with(DEFAULTS_V2);
    assert_true(params_inherit_reading(&params, "{\"missing\":\"skip\"}", &(Error){0}));
    assert_int_equal(params.read.features, FEATURES_NUMBERS);
    assert_int_equal(params.read.missing, MISSING_SKIP);
    assert_int_equal(params.options.goal, GOAL_AUTO);
    params_free(&params);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_word_sets_its_constant),
        cmocka_unit_test(numbers_are_whole_and_bounded),
        cmocka_unit_test(an_unknown_name_gets_the_nearest),
        cmocka_unit_test(only_lists_grow_when_repeated),
        cmocka_unit_test(every_parameter_survives_json),
        cmocka_unit_test(a_source_hands_down_only_how_it_was_read),
        cmocka_unit_test(the_first_defaults_are_written_as_they_were_released),
        cmocka_unit_test(a_stored_job_remembers_its_defaults),
        cmocka_unit_test(other_methods_keep_every_row_and_have_no_goal),
        cmocka_unit_test(a_source_is_read_with_its_own_defaults),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
