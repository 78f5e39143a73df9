/* The safetensors format: the size of a JSON header, that header, and the tensors' bytes. */
#pragma once

#include "api/text/files.h"

typedef struct {
    json_t *header;
    Bytes data;
} Safetensors;

/* Borrows `bytes`. */
bool safetensors_open(Safetensors *file, Bytes bytes, Error *error);
void safetensors_close(Safetensors *file);

/* The finite values of a tensor of that shape, or NULL. `rows` is 0 for a vector. */
float *safetensors_read(const Safetensors *file, const char *name, size_t rows, size_t cols,
                        Error *error);
