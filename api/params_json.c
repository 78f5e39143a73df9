/* Parameters to and from their canonical JSON. */
#include <jansson.h>

#include "api/param_table.h"
#include "api/write/text.h"
#include "core/base/memory.h"

static void write_choice(Sink *sink, Bytes choice) {
    if (bytes_are(choice, "true") || bytes_are(choice, "false"))
        sink_bytes(sink, choice.data, choice.size);
    else
        sink_json_bytes(sink, choice);
}

/* A list that came as a JSON array stays one, since its names may hold commas. */
static void write_list(Sink *sink, const char *list) {
    json_t *array = *list == '[' ? json_loads(list, 0, NULL) : NULL;
    char *compact = json_is_array(array) ? json_dumps(array, JSON_COMPACT) : NULL;
    if (compact)
        sink_text(sink, compact);
    else
        sink_json_text(sink, list);
    free(compact);
    json_decref(array);
}

static void write_value(Sink *sink, const Param *param, const void *field) {
    if (param->type == PARAM_COUNT && *(const size_t *)field == 0)
        sink_json_text(sink, "auto");
    else if (param->type == PARAM_COUNT)
        sink_integer(sink, (int64_t) * (const size_t *)field);
    else if (param->type == PARAM_CLUSTER)
        sink_integer(sink, (int64_t) * (const size_t *)field - 1);
    else if (param->type == PARAM_SEED)
        sink_integer(sink, (int64_t) * (const uint64_t *)field);
    else if (param->type == PARAM_CHOICE)
        write_choice(sink, param_choice(param, *(const unsigned *)field));
    else if (param->type == PARAM_LIST)
        write_list(sink, *(const char *const *)field);
    else
        sink_json_text(sink, *(const char *const *)field);
}

static bool is_written(const Params *params, const Param *param, const void *field,
                       bool only_given) {
    bool given = params->given[param - PARAMS];
    if (field == &params->source)
        return only_given && params->source && params->within;
    if (param->topic == TOPIC_JOB || (only_given && !given))
        return false;
    if (param->type == PARAM_TEXT || param->type == PARAM_LIST)
        return *(const char *const *)field != NULL;
    if (param->is_addition && param->type != PARAM_CHOICE)
        return *(const size_t *)field != 0;
    if (param->is_addition && !given &&
        (params->defaults == DEFAULTS_V1 || !param_default(param, params->defaults)))
        return false;
    /* What a reader detects is told in the job's `input`. */
    if (param->topic == TOPIC_READING && bytes_are(param_choice(param, 0), "auto"))
        return given;
    return given || param_applies(param, params->options.method);
}

static char *object_of(const Params *params, bool only_given, Error *error) {
    Params resolved = *params;
    if (!only_given)
        resolved.options = params_options(params);
    if (resolved.options.max_clusters == 0)
        resolved.options.max_clusters = DEFAULT_MAX_CLUSTERS;
    Sink sink;
    Buffer text;
    sink_open_memory(&sink, &text);
    sink_char(&sink, '{');
    for (size_t i = 0, written = 0; i < PARAMS_COUNT; i++) {
        const void *field = (const char *)&resolved + PARAMS[i].offset;
        if (!is_written(&resolved, &PARAMS[i], field, only_given))
            continue;
        sink_comma(&sink, written++);
        sink_json_text(&sink, PARAMS[i].name);
        sink_char(&sink, ':');
        write_value(&sink, &PARAMS[i], field);
    }
    sink_char(&sink, '}');
    return sink_finish_text(&sink, error);
}

char *params_to_json(const Params *params, Error *error) {
    return object_of(params, false, error);
}

char *params_given_to_json(const Params *params, Error *error) {
    return object_of(params, true, error);
}

static bool take_value(Params *params, const char *name, const json_t *value, Error *error) {
    if (json_is_string(value))
        return params_set(params, name, json_string_value(value), error);
    char *text = json_dumps(value, JSON_COMPACT | JSON_ENCODE_ANY);
    bool ok = text ? params_set(params, name, text, error) : FAIL_MEMORY(error);
    free(text);
    return ok;
}

static bool take_object(Params *params, const char *json, bool only_reading, Error *error) {
    json_t *object = json_loads(json, 0, NULL);
    bool ok = json_is_object(object) || FAIL(error, ERROR_INTERNAL, "damaged_job",
                                             "The job's stored parameters cannot be read.");
    for (void *member = json_object_iter(object); ok && member;
         member = json_object_iter_next(object, member)) {
        const char *name = json_object_iter_key(member);
        const Param *param = param_named(name);
        bool stands = param && params->given[param - PARAMS];
        bool wanted = !only_reading || (param && param->topic == TOPIC_READING);
        if (wanted && !stands)
            ok = take_value(params, name, json_object_iter_value(member), error);
    }
    json_decref(object);
    return ok;
}

bool params_from_json(Params *params, const char *json, Error *error) {
    return take_object(params, json, false, error);
}

bool params_inherit_reading(Params *params, const char *json, Error *error) {
    const Param *features = param_named("features");
    return take_object(params, json, true, error) &&
           (params->defaults == DEFAULTS_V1 || params->given[features - PARAMS] ||
            params_set(params, features->name, param_default(features, DEFAULTS_V1), error));
}
