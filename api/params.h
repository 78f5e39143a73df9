/* A job's parameters. One table serves the query string, JSON, forms, flags and --help. */
#pragma once

#include "api/read/body.h"
#include "api/read/options.h"
#include "core/base/options.h"

enum { PARAMS_COUNT = 41 };

/* Those of /v1 and `kith cluster`, and those of /v2 and `kith fit`. */
typedef enum { DEFAULTS_V1, DEFAULTS_V2, DEFAULTS_COUNT } Defaults;

/* Starts from params_with(), or zeroed for the first defaults. It may be moved by assignment. */
typedef struct {
    Defaults defaults;
    Options options;
    ReadOptions read;
    const char *name, *source, *previous; /* valid UTF-8, or NULL */
    size_t within;                        /* the number of a cluster of the source plus 1, or 0 */
    size_t source_clusters;
    Bytes earlier; /* borrowed: what `within` and `previous` stand for; see api/earlier.h */
    char *given[PARAMS_COUNT]; /* private: the texts that the fields above point into */
} Params;

Params params_with(Defaults defaults);

/* The options to run with. The published methods have no goal, sizes or representatives, and keep
 * their own defaults for the rest. */
Options params_options(const Params *params);

/* Takes one parameter of a query string or a command line. An empty value asks for the default.
 * A list that is given again grows; any other parameter may not be given two different values. */
bool params_set(Params *params, const char *name, const char *value, Error *error);

/* Takes the parameters of a JSON envelope or a form. Those that are already set stand. */
bool params_take_body(Params *params, const Body *body, Error *error);

/* Takes what params_to_json wrote, which holds the defaults that applied. Those that are already
 * set stand. */
bool params_from_json(Params *params, const char *json, Error *error);

/* For `source`: the same, but only the parameters that say how the table is read. They take
 * the place of the defaults, whichever the source had. */
bool params_inherit_reading(Params *params, const char *json, Error *error);

/* The canonical form: one JSON object with every parameter that bears on the result, so without
 * `name` and `source`. Equal requests give equal text. The caller frees it. NULL on failure. */
char *params_to_json(const Params *params, Error *error);

/* The same, with only the parameters that were given, and with the `source` of `within`. */
char *params_given_to_json(const Params *params, Error *error);

/* Warns of each parameter that was given but belongs to another method. */
void params_warn_unused(const Params *params, Warnings *warnings);

void params_free(Params *params);
