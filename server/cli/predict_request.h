/* What the arguments of `kith predict` ask for: a model, and some of the flags of `kith fit`. */
#pragma once

#include "server/cli/request.h"

/* Reorders the arguments. The caller frees the parameters, also on failure. */
bool predict_request_read(ClusterRequest *request, const char **model, int argc, char **argv,
                          Error *error);

void predict_request_print_help(FILE *file);
