#include "api/params.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdio.h>
#include <strings.h>

#include "api/param_table.h"
#include "api/read/text/unicode.h"
#include "core/base/memory.h"

#define LARGEST_COUNT UINT64_C(1000000000)
/* The largest whole number that every JSON reader keeps exactly. */
#define LARGEST_SEED ((UINT64_C(1) << 53) - 1)

enum { TEXT_BYTES_MAX = 1000 };

#define FAIL_VALUE(error, param, ...)                                                              \
    FAIL_PARAMETER(error, ERROR_PARAMETER, "invalid_parameter", (param)->name, __VA_ARGS__)

static bool refuse_name(const char *name, Error *error) {
    Suggestion suggestion = {.typed = name};
    param_suggest(&suggestion);
    if (suggestion.best)
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "unknown_parameter", name,
                              "There is no parameter \"%s\". Did you mean `%s`?",
                              excerpt_of(name).text, suggestion.best);
    Buffer names = {0};
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        buffer_format(&names, "%s%s", i ? ", " : "", PARAMS[i].name);
    Bytes list = buffer_bytes(&names);
    error_set(error, ERROR_PARAMETER, "unknown_parameter",
              "There is no parameter \"%s\". The parameters are %.*s.", excerpt_of(name).text,
              (int)list.size, list.data);
    error_locate(error, 0, NULL, name);
    buffer_free(&names);
    return false;
}

/* Also takes "3.0", which is how many programs print a whole number. */
static bool parse_whole(const char *text, uint64_t least, uint64_t most, uint64_t *number) {
    char *end = NULL;
    if (!isdigit((unsigned char)*text))
        return false;
    *number = strtoull(text, &end, 10);
    if (*end == '.')
        end += 1 + strspn(end + 1, "0");
    return !*end && *number >= least && *number <= most;
}

static bool parse_count(const Param *param, const char *text, size_t *count, Error *error) {
    uint64_t number = 0;
    if (*text && strcasecmp(text, "auto") != 0 && !parse_whole(text, 1, LARGEST_COUNT, &number))
        return FAIL_VALUE(error, param,
                          "`%s` must be auto or a whole number from 1 to %" PRIu64 ", not \"%s\".",
                          param->name, LARGEST_COUNT, excerpt_of(text).text);
    *count = number;
    return true;
}

static bool parse_cluster(const Param *param, const char *text, size_t *field, Error *error) {
    uint64_t number = 0;
    if (*text && !parse_whole(text, 0, LARGEST_COUNT, &number))
        return FAIL_VALUE(error, param, "`%s` must be the number of a cluster, from 0, not \"%s\".",
                          param->name, excerpt_of(text).text);
    *field = *text ? number + 1 : 0;
    return true;
}

static bool parse_seed(const Param *param, const char *text, uint64_t *seed, Error *error) {
    return !*text || parse_whole(text, 0, LARGEST_SEED, seed) ||
           FAIL_VALUE(error, param,
                      "`%s` must be a whole number from 0 to %" PRIu64 ", not \"%s\".", param->name,
                      LARGEST_SEED, excerpt_of(text).text);
}

static const char *as_true_or_false(const char *text) {
    if (strcasecmp(text, "yes") == 0 || strcmp(text, "1") == 0)
        return "true";
    return strcasecmp(text, "no") == 0 || strcmp(text, "0") == 0 ? "false" : text;
}

static bool parse_choice(const Param *param, const char *text, unsigned *choice, Error *error) {
    const char *wanted = as_true_or_false(text);
    char choices[ERROR_NAME_SIZE] = "";
    for (unsigned i = 0; param_choice(param, i).size > 0; i++) {
        Bytes name = param_choice(param, i);
        if (!*text ||
            (strlen(wanted) == name.size && strncasecmp(wanted, name.data, name.size) == 0)) {
            *choice = i;
            return true;
        }
        const char *before = i == 0 ? "" : param_choice(param, i + 1).size > 0 ? ", " : " or ";
        size_t used = strlen(choices);
        snprintf(choices + used, sizeof choices - used, "%s%.*s", before, (int)name.size,
                 name.data);
    }
    return FAIL_VALUE(error, param, "`%s` must be %s, not \"%s\".", param->name, choices,
                      excerpt_of(text).text);
}

static bool parse_text(const Param *param, const char *text, const char **field, Error *error) {
    bool list = param->type == PARAM_LIST;
    if (utf8_valid_size(bytes_of(text)) < strlen(text))
        return FAIL_VALUE(error, param, "`%s` is not valid UTF-8. Send it in that encoding.",
                          param->name);
    if (!list && strlen(text) > TEXT_BYTES_MAX)
        return FAIL_VALUE(error, param, "`%s` is longer than %d bytes. Shorten it.", param->name,
                          TEXT_BYTES_MAX);
    *field = !*text || (list && strcmp(text, "[]") == 0) ? NULL : text;
    return true;
}

static bool asks_default(const Param *param, const char *text) {
    return !text || !*text || (param->type == PARAM_COUNT && strcasecmp(text, "auto") == 0);
}

static bool parse(Params *params, const Param *param, const char *text, Error *error) {
    void *field = (char *)params + param->offset;
    const char *otherwise = param_default(param, params->defaults);
    if (otherwise && asks_default(param, text))
        text = otherwise;
    switch (param->type) {
    case PARAM_COUNT:
        return parse_count(param, text, field, error);
    case PARAM_CLUSTER:
        return parse_cluster(param, text, field, error);
    case PARAM_SEED:
        return parse_seed(param, text, field, error);
    case PARAM_CHOICE:
        return parse_choice(param, text, field, error);
    default:
        return parse_text(param, text, field, error);
    }
}

Params params_with(Defaults defaults) {
    Params params = {.defaults = defaults};
    for (const Param *param = PARAMS; param < PARAMS + PARAMS_COUNT; param++)
        parse(&params, param, "", &(Error){0});
    return params;
}

Options params_options(const Params *params) {
    Params plain = *params;
    plain.defaults = DEFAULTS_V1;
    Method method = params->options.method;
    for (const Param *param = PARAMS; method != METHOD_AUTO && param < PARAMS + PARAMS_COUNT;
         param++) {
        bool is_unused = param->is_addition && !param_applies(param, method);
        bool is_default =
            param_default(param, DEFAULTS_V1) && asks_default(param, params->given[param - PARAMS]);
        if (is_unused || is_default)
            parse(&plain, param, "", &(Error){0});
    }
    return plain.options;
}

static bool is_plain_list(const Param *param, const char *text) {
    return param->type == PARAM_LIST && *text && *text != '[';
}

bool params_set(Params *params, const char *name, const char *value, Error *error) {
    const Param *param = param_named(name);
    if (!param)
        return refuse_name(name, error);
    char **given = &params->given[param - PARAMS];
    if (*given && strcmp(*given, value) == 0)
        return true;
    if (*given && !(is_plain_list(param, *given) && is_plain_list(param, value)))
        return FAIL_PARAMETER(error, ERROR_PARAMETER, "repeated_parameter", name,
                              "`%s` is given twice, as \"%s\" and as \"%s\". Give it once.", name,
                              excerpt_of(*given).text, excerpt_of(value).text);
    char *text = NULL;
    if (asprintf(&text, "%s%s%s", *given ? *given : "", *given ? "," : "", value) < 0)
        return FAIL_MEMORY(error);
    if (!parse(params, param, text, error)) {
        free(text);
        return false;
    }
    free(*given);
    *given = text;
    return true;
}

bool params_take_body(Params *params, const Body *body, Error *error) {
    bool stands[PARAMS_COUNT];
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        stands[i] = params->given[i] != NULL;
    for (size_t i = 0; i < body->names.count; i++) {
        const char *name = text_list_at(&body->names, i);
        const Param *param = param_named(name);
        if (!(param && stands[param - PARAMS]) &&
            !params_set(params, name, text_list_at(&body->values, i), error))
            return false;
    }
    return true;
}

void params_warn_unused(const Params *params, Warnings *warnings) {
    for (size_t i = 0; i < PARAMS_COUNT; i++) {
        if (!params->given[i] || param_applies(&PARAMS[i], params->options.method))
            continue;
        Bytes method =
            param_choice(param_named("method"), (size_t)__builtin_ctz(PARAMS[i].methods));
        warnings_add(warnings, "unused_parameter",
                     "`%s` has no effect here, because it belongs to `method=%.*s`.",
                     PARAMS[i].name, (int)method.size, method.data);
    }
}

void params_free(Params *params) {
    for (size_t i = 0; i < PARAMS_COUNT; i++)
        free(params->given[i]);
    *params = (Params){0};
}
