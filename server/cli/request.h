/* What the arguments of `kith fit` or `kith cluster` ask for. */
#pragma once

#include <stdio.h>

#include "api/params.h"

/* Texts are borrowed from the arguments, and are NULL if not given. */
typedef struct {
    const char *file; /* "-" is standard input */
    Params params;
    Limits limits;
    size_t threads;
    const char *format, *escape, *encoder;
    const char *plot, *profile, *graph, *embedding, *tree, *report, *model; /* files to write */
    bool wants_help;
} ClusterRequest;

/* The caller frees the parameters, also on failure. */
bool cluster_request_read(ClusterRequest *request, Defaults defaults, int argc, char **argv,
                          Error *error);

void cluster_request_print_help(FILE *file, Defaults defaults);
