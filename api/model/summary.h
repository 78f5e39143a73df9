/* What is said of a model in JSON. */
#pragma once

#include "api/model/model.h"

/* An object with its rows, clusters, sizes, names, levels and columns. The caller frees it. */
char *model_summary_text(const SavedModel *saved, Error *error);

/* The member "names" after a comma, at a cut that the model has; 0 is its own. Nothing if it has no
 * names. */
bool model_names_write(Sink *sink, const SavedModel *saved, size_t clusters, Error *error);
