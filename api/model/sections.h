/* The sections of a model file. Their names are promises to later releases: add to them, and change
 * none. */
#pragma once

#include "api/model/model.h"
#include "api/result/transfer.h"

enum { MODEL_FORMAT = 1 };

/* Writes all sections, for a container that may hold others too. */
bool model_sections_write(ContainerWriter *writer, const SavedModel *saved, Error *error);

/* Reads them, and checks all that prediction relies on. */
bool model_sections_read(const Container *container, SavedModel *saved, Error *error);

/* Fails with `invalid_model`, naming the section. */
bool model_refuse(const char *part, Error *error);
