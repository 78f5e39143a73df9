/* The table of parameters, for the code that reads them, writes them and explains them. */
#pragma once

#include "api/params.h"
#include "api/suggest.h"

typedef enum {
    PARAM_COUNT,   /* a size_t from 1; `auto` is 0 */
    PARAM_CLUSTER, /* a size_t: the number of a cluster plus 1, or 0 for none */
    PARAM_SEED,    /* a uint64_t */
    PARAM_CHOICE,  /* an enum, in the order of `values` */
    PARAM_TEXT,
    PARAM_LIST, /* a text of items joined by commas, or of a JSON array */
} ParamType;

typedef enum { TOPIC_CLUSTERING, TOPIC_READING, TOPIC_EARLIER, TOPIC_JOB } ParamTopic;

typedef struct {
    const char *name;
    ParamTopic topic;
    ParamType type;
    size_t offset;      /* of its field in Params */
    const char *values; /* as --help shows them; choices are joined by | */
    const char *help;
    unsigned methods; /* a bit for each method that it bears on */
    /* Release 0.1 lacks it, so it is not written while it is unset. That release can then still run
     * the job, and its idempotency keys still match. */
    bool is_addition;
} Param;

extern const Param PARAMS[PARAMS_COUNT];

/* NULL for an unknown name. */
const Param *param_named(const char *name);

/* Its value in that set of defaults, or NULL if the sets do not differ in it. */
const char *param_default(const Param *param, Defaults defaults);

/* Offers every name, and knows what other libraries call some of them. */
void param_suggest(Suggestion *suggestion);

/* The choice at `index` of `values`; empty past the last. */
Bytes param_choice(const Param *param, size_t index);

static inline bool param_applies(const Param *param, Method method) {
    return param->methods & (1U << method);
}
